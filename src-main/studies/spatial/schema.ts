import { count, number, object, truth } from '../shared/schema'

export default {
  failed: count('The nodes studied, each as often as it failed.'),
  failedNodes: count('The same, each once.'),
  located: count('All nodes that have a place.'),
  exact: truth('False if distant pairs were sampled.'),
  clusteredUpToKm: number('How far the clustering exceeds chance; null if nowhere.').nullable(),
  gamma: number('The exponent of its decay; null unless a power law fits well.').nullable(),
  fit: object('The best power law, good or not; null if none can be fitted.', {
    exponent: number('Its exponent.'),
    rSquared: number('How well it fits.'),
    fromKm: number('The least distance fitted.'),
    toKm: number('The greatest distance fitted.'),
    bins: count('The bins fitted.'),
  }).nullable(),
}
