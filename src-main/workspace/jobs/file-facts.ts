import { fileFacts } from '../../formats/hazard/file-facts'

export default fileFacts
