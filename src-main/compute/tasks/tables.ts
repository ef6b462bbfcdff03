export { parseRangeTask } from '../../formats/csv/parse-range'
