export type Theme = 'light' | 'dark'

// Each colour as [light, dark]. The hues follow Okabe and Ito, and stay apart for colour-blind readers.
const COLOURS = {
  blue: ['#0072b2', '#56b4e9'],
  orange: ['#e69f00', '#f0b030'],
  green: ['#009e73', '#2fc79b'],
  red: ['#d1410c', '#ff7043'],
  purple: ['#b5589a', '#e08ec0'],
  /** Nearer to the ground than blue, in both themes. */
  sky: ['#56b4e9', '#3d7ba3'],
  yellow: ['#bfae0a', '#f0e442'],
  grey: ['#87919c', '#8692a0'],
  ink: ['#1c2733', '#eef2f6'],
  /** Kept for what was observed. */
  teal: ['#14788c', '#5fd0cf'],
} as const

export type Colour = keyof typeof COLOURS

export const CATEGORICAL: readonly Colour[] = ['blue', 'orange', 'green', 'red', 'purple', 'sky', 'yellow']

export const colourOf = (colour: Colour, theme: Theme): string => COLOURS[colour][theme === 'light' ? 0 : 1]

/** Each ramp runs from close to the map's ground to far from it, so that its order can be seen without hue. */
export const RAMPS: Record<'sequential' | 'observed' | 'diverging', Record<Theme, string[]>> = {
  sequential: {
    light: [
      '#e9cf8b',
      '#f5b266',
      '#f58f50',
      '#ea6a50',
      '#d14a5f',
      '#ad366e',
      '#842a75',
      '#581c70',
      '#2c1152',
    ],
    dark: ['#574a86', '#7a4598', '#a04594', '#c64c87', '#e65f73', '#f8836a', '#fdac7a', '#fdd499', '#fcf8c0'],
  },
  // One cool hue, which every kind of colour vision tells from the warm ramp of simulated figures.
  observed: {
    light: [
      '#c3e6e2',
      '#9ad5d3',
      '#6dc0c4',
      '#44a7b5',
      '#288ca4',
      '#19708f',
      '#135577',
      '#103b5c',
      '#0a213d',
    ],
    dark: ['#25434f', '#275867', '#286f7f', '#2a8796', '#35a0ab', '#52b9be', '#7fd0cf', '#b1e6e1', '#e6fbf5'],
  },
  diverging: {
    light: [
      '#08457e',
      '#2171b5',
      '#5aa2d2',
      '#9ac2dd',
      '#b9bcc0',
      '#eeb88c',
      '#e98d46',
      '#cf5a12',
      '#8f3103',
    ],
    dark: ['#b5e0ff', '#76bdf2', '#4b93cc', '#4b7190', '#666c74', '#98704f', '#d0813c', '#f7a356', '#ffd3a1'],
  },
}

/** The colours of what is not data. */
export const SURFACES = {
  light: {
    paper: '#ffffff',
    sea: '#dde8f0',
    land: '#fafaf7',
    border: '#c3c4c6',
    faded: '#b4bcc5',
    context: '#cdb592',
    text: '#1c2733',
    muted: '#566270',
    rule: '#e2e6ea',
    calm: '#f0f1f3',
  },
  dark: {
    paper: '#171d25',
    sea: '#0d1218',
    land: '#1c232c',
    border: '#3e4854',
    faded: '#4d5866',
    context: '#6b5d45',
    text: '#e8edf2',
    muted: '#a0abb8',
    rule: '#2c3540',
    calm: '#222831',
  },
} satisfies Record<Theme, Record<string, string>>
