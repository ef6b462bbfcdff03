export type Theme = 'light' | 'dark'

// After Okabe and Ito, whose hues stay apart for colour-blind readers; [light, dark].
const COLOURS = {
  blue: ['#0072b2', '#56b4e9'],
  orange: ['#e69f00', '#f0b030'],
  green: ['#009e73', '#2fc79b'],
  red: ['#d1410c', '#ff7043'],
  purple: ['#b5589a', '#e08ec0'],
  sky: ['#56b4e9', '#a5d8f5'],
  yellow: ['#bfae0a', '#f0e442'],
  grey: ['#87919c', '#8692a0'],
  ink: ['#1c2733', '#eef2f6'],
} as const

export type Colour = keyof typeof COLOURS

export const CATEGORICAL: readonly Colour[] = ['blue', 'orange', 'green', 'red', 'purple', 'sky', 'yellow']

export const colourOf = (colour: Colour, theme: Theme): string => COLOURS[colour][theme === 'light' ? 0 : 1]
