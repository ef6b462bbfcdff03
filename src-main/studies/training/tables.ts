import { STAGES } from '../../engine/insulator/classifier'
import { accuracy, alarmRecall, recall } from '../../engine/insulator/cross-validation'
import { numberColumn, type Table } from '../../results/tables/table'
import type { JudgedTraining } from './analysis'

function confusionTable({ own }: JudgedTraining): Table {
  const byGivenStage = STAGES.map((letter, given) => {
    const counts = own.confusion.map((row) => row[given])
    return numberColumn(`as_${letter.toLowerCase()}`, `Given ${letter}`, counts)
  })
  const recalls = STAGES.map((_, stage) => recall(own, stage))
  return {
    id: 'confusion',
    title: 'Confusion matrix',
    columns: [
      { key: 'stage', title: 'True stage', kind: 'text', values: [...STAGES] },
      ...byGivenStage,
      numberColumn('recall', 'Recall', recalls, 'percent'),
    ],
  }
}

function settingsTable({ alarm, ranked }: JudgedTraining): Table {
  const caught = ranked.map((score) => alarmRecall(score, alarm))
  return {
    id: 'settings',
    title: 'Settings, best first',
    columns: [
      { key: 'k', title: 'k', kind: 'number', values: ranked.map(({ k }) => k) },
      { key: 'scaling', title: 'Scaling', kind: 'text', values: ranked.map(({ scaling }) => scaling) },
      numberColumn('accuracy', 'Accuracy', ranked.map(accuracy), 'percent'),
      numberColumn('dangerous_recall', 'Dangerous caught', caught, 'percent'),
    ],
  }
}

export const trainingTables = (judged: JudgedTraining): Table[] => [
  confusionTable(judged),
  settingsTable(judged),
]
