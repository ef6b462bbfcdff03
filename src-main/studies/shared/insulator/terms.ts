export const STAGE_TERMS = {
  Stage:
    'How close an insulator is to flashover, from A (faint discharge, nothing visible) through B (visible point discharges), C (weak local arcs) and D (intermittent, stronger arcs) to E (flashover).',
}
