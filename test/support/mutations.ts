import fc from 'fast-check'
import { InputError } from '../../src-main/errors'

/** Cuts and alters a good text at random. Reading it may refuse, but only with an InputError. */
export function survivesDamage(text: string, pieces: string[], read: (damaged: string) => unknown) {
  const property = fc.property(
    fc.nat(text.length),
    fc.oneof(fc.nat(4), fc.constant(text.length)),
    fc.constantFrom('', ...pieces),
    (at, cut, piece) => {
      try {
        read(text.slice(0, at) + piece + text.slice(at + cut))
      } catch (error) {
        if (!(error instanceof InputError)) throw error
      }
    },
  )
  fc.assert(property, { seed: 9, numRuns: 600 })
}
