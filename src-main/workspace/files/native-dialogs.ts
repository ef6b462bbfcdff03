export const CHOICES = ['file', 'files', 'folder'] as const

/** The system's own dialogs, where the host has them. They give paths, which a page is never told. */
export interface NativeDialogs {
  /** Empty if the user cancels. */
  chooseToOpen(what: (typeof CHOICES)[number]): Promise<string[]>
  /** Undefined if the user cancels. */
  chooseToSave(suggested: string): Promise<string | undefined>
}
