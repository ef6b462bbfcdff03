import { CUT_FIELDS } from '../shared/backbone/schema'

export default CUT_FIELDS
