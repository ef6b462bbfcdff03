/** What a result tells a report about its own place in the brief for a policy maker. */
export interface BriefNotes {
  /** It found nothing to act on, so a report does not count it among its findings. */
  nothingFound?: boolean
  /** How sure this result is, with its own figures, such as a range. It takes the place of the study's caveat. */
  confidence?: string
  /** The ids of the evidence that a lay reader should see; by default the first layer and the first table. */
  evidence?: { layer?: string; chart?: string; table?: string }
}
