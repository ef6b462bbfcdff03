import * as z from 'zod'
import { alarmParameter, classifierParameters, trainParameter } from '../shared/insulator/parameters'

export const trainingParameters = z.object({
  train: trainParameter,
  ...classifierParameters,
  alarm: alarmParameter,
})

export type TrainingChoices = z.output<typeof trainingParameters>
