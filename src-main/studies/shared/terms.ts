/** Explanations that several studies share. */
export const TERMS = {
  node: { Node: 'A point of the grid: a substation, bus, transformer or pole.' },
  degree: { Degree: 'The number of other nodes that a node has a line to.' },
  betweenness: {
    Betweenness:
      'The number of pairs of other nodes whose shortest route passes through a node; a pair with several such routes counts in part.',
  },
  island: {
    Island:
      'A part of the grid that is connected within itself and to nothing else; also called a component.',
  },
  connections: {
    Connections:
      'Pairs of nodes that can reach each other along lines. The loss is the share of them that is cut.',
  },
  cascadingAttack: {
    'Cascading attack':
      'An attack that after every removal takes the node that now has the highest betweenness.',
  },
}
