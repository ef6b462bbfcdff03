export const SUPPLY_TERMS = {
  Source: 'A node with generating capacity, or one where the grid is fed from outside.',
  'Forming and following':
    'A forming source can hold up an island. A following one, such as rooftop solar, trips without one.',
  Shed: 'Load that is not served.',
  Redispatch: 'Changing what the generators give, so that no line is beyond its rating.',
}
