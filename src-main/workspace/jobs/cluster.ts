import type { ClusterStatus } from '../../compute/spark/driver'
import { InputError } from '../../errors'
import type { JobContext } from '../job-context'

export default function cluster(
  _: null,
  { backend, signal, onProgress }: JobContext,
): Promise<ClusterStatus> {
  if (!backend.status) throw new InputError('No cluster is chosen.', 'Give its master.')
  onProgress?.({ label: 'Connecting to the cluster' })
  return backend.status(signal)
}
