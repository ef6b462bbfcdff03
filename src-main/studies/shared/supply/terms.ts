export const SUPPLY_TERMS = {
  Source: 'A node with generating capacity, or one where the grid is fed from outside.',
  Shed: 'Load that is not served.',
  Redispatch: 'Changing what the generators give, so that no line is beyond its rating.',
}
