import type { Backend, JobControl } from '../compute/compute'
import type { Grid } from '../grid/grid'

export interface JobContext extends JobControl {
  backend: Backend
  /** The open grid in one scenario. It is the same object from job to job, so what is derived from it is kept. */
  grid?: Grid
}
