import { count, text } from '../shared/schema'

export default {
  components: count('The islands.'),
  largest: count('The nodes of the largest island.'),
  isolated: count('The nodes without any line in service.'),
  method: text('The method used.'),
  rounds: count('The rounds that it took.'),
}
