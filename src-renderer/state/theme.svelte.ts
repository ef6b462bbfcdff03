import { MediaQuery } from 'svelte/reactivity'
import type { Theme } from '../../src-main/results/palette'

const systemIsDark = new MediaQuery('prefers-color-scheme: dark')

/** The system's theme, until the user chooses the other. */
class ThemeChoice {
  private chosen = $state(localStorage.getItem('theme') as Theme | null)

  get current(): Theme {
    return this.chosen ?? (systemIsDark.current ? 'dark' : 'light')
  }

  toggle(): void {
    this.chosen = this.current === 'dark' ? 'light' : 'dark'
    localStorage.setItem('theme', this.chosen)
  }
}

export const theme = new ThemeChoice()
