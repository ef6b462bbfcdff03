export { parseRangeTask } from '../../formats/csv/parse-range'
export { sniffRemoteTask } from '../../formats/csv/csv'
