export const LOG_ROLES = [
  'start',
  'start_date',
  'start_time',
  'end',
  'end_date',
  'end_time',
  'minutes',
  'customers',
  'customer_minutes',
  'cause',
  'feeder',
  'substation',
  'region',
  'lon',
  'lat',
  'geometry',
  'node',
  'line',
] as const
export type LogRole = (typeof LOG_ROLES)[number]
export type LogRoles = Partial<Record<LogRole, number>>

export type Side = 'start' | 'end'

/** The roles that together give a row's start, or its end. */
export const rolesOfSide = (side: Side): LogRole[] => [`${side}_date`, side, `${side}_time`]

/** The column of a side's dates, and that of its times of day if they stand apart. */
export const columnsOfSide = (roles: LogRoles, side: Side): number[] => [
  ...new Set(rolesOfSide(side).flatMap((role) => roles[role] ?? [])),
]

/** Columns that would have done as well as the one that was taken for a role. */
export type Rivals = Partial<Record<LogRole, number[]>>
