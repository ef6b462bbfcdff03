declare module 'bidi-js' {
  interface Embedding {
    levels: Uint8Array
  }

  export default function createBidi(): {
    getEmbeddingLevels(text: string, direction?: 'ltr' | 'rtl'): Embedding
    getReorderedIndices(text: string, embedding: Embedding): number[]
    getMirroredCharacter(character: string): string | null
  }
}
