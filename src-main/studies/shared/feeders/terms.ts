export const FEEDER_TERMS = {
  SAIFI: 'How often the average customer loses supply in a year, for longer than five minutes.',
  SAIDI: 'How long the average customer is without supply in a year.',
  CAIDI: 'How long the average interruption lasts: SAIDI over SAIFI.',
  Recloser:
    'A breaker out on a feeder, which clears the faults beyond it so that those before it keep their supply.',
  Tie: 'A line that stands open between two feeders, and is closed to feed one from the other.',
}
