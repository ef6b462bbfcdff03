// Kernels address memory directly, and AssemblyScript's own checks cover only its arrays. So for one run of the tests,
// their source is rewritten to trap on any access that does not lie wholly within one of the kernel's arrays.
import ts from 'typescript'

/** The addresses that a call touches: which arguments hold them, how many bytes from each, and any constant offset. */
interface Access {
  addresses: ts.Expression[]
  bytes: string
  offset?: ts.Expression
}

function accessOf({ expression, typeArguments, arguments: given }: ts.CallExpression): Access | undefined {
  const [first, second, third] = given
  const sizeOfType = `sizeof<${typeArguments?.[0].getText()}>()`
  const name = expression.getText()
  switch (name) {
    case 'load':
      return { addresses: [first], bytes: sizeOfType, offset: second }
    case 'store':
      return { addresses: [first], bytes: sizeOfType, offset: third }
    case 'v128.load':
      return { addresses: [first], bytes: '16', offset: second }
    case 'v128.load64_splat':
      return { addresses: [first], bytes: '8', offset: second }
    case 'v128.store':
      return { addresses: [first], bytes: '16', offset: third }
    case 'memory.fill':
      return { addresses: [first], bytes: third.getText() }
    case 'memory.copy':
      return { addresses: [first, second], bytes: third.getText() }
  }
  if (/\.(load|store)/.test(name)) throw new Error(`There is no bounds check for ${name} yet.`)
}

function withAccessesChecked(source: string): string {
  const insertions: { at: number; text: string }[] = []
  function visit(node: ts.Node): void {
    const access = ts.isCallExpression(node) ? accessOf(node) : undefined
    for (const address of access?.addresses ?? [])
      insertions.push(
        { at: address.getStart(), text: 'checkedAddress(' },
        { at: address.getEnd(), text: `, ${access?.offset?.getText() ?? 0}, ${access?.bytes})` },
      )
    ts.forEachChild(node, visit)
  }
  visit(ts.createSourceFile('kernel.ts', source, ts.ScriptTarget.Latest, true))
  return insertions
    .sort((a, b) => b.at - a.at)
    .reduce((text, { at, text: added }) => text.slice(0, at) + added + text.slice(at), source)
}

/** `NAME = allot(BYTES)`, in a kernel that lays out its own arrays inside `room`. Its last, of 0 bytes, takes the rest. */
const ALLOTMENT = /^( *)(\w+) = allot\((.*)\)$/gm

/** Each array `NAME` gets a `NAMEBound`, its end, which `loadKernel` sets if the kernel does not. */
export function withBoundsChecks(source: string): string {
  const addresses = Array.from(source.matchAll(/^(?:export )?let (\w+): usize/gm), ([, name]) => name)
  const arrays = addresses.filter((name) => name !== 'room')
  const withEnds = withAccessesChecked(source).replace(ALLOTMENT, (line, indent, name, bytes) => {
    const end = bytes === '0' ? 'roomBound' : `${name} + ${bytes}`
    return `${line}\n${indent}${name}Bound = ${end}`
  })
  return `${withEnds}
${addresses.map((name) => `export let ${name}Bound: usize = 0`).join('\n')}

function checkedAddress(address: usize, offset: usize, bytes: usize): usize {
  const start = address + offset
  const end = start + bytes
  const isConstant = start >= <usize>ASC_MEMORY_BASE && start <= end && end <= __data_end
  if (isConstant) return address
  ${arrays.map((name) => `if (start >= ${name} && start <= end && end <= ${name}Bound) return address`).join('\n  ')}
  return unreachable()
}
`
}
