import { rmSync } from 'node:fs'

/** Both runners call this first, so that the files of the last run stay for a look. */
export default () => rmSync('.cache/scratch', { recursive: true, force: true })
