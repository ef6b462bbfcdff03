const OPENING_LENGTH = 2000

/** Whether a case's opening comments bear our own mark, or say in so many words that it is synthetic. */
export const declaresSynthetic = (text: string): boolean =>
  /^% *synthetic:|\bthis is an? (\w+ly )?synthetic\b/im.test(text.slice(0, OPENING_LENGTH))
