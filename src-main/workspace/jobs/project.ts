import type { Project } from '../../formats/project/project'
import { readProject } from '../../formats/project/project-file'
import { fileSource } from '../../formats/source'
import type { JobContext } from '../jobs'

export default function project({ path }: { path: string }, context: JobContext): Project {
  context.onProgress?.({ label: 'Reading the project' })
  return readProject(fileSource(path))
}
