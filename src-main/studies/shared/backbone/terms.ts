export const CUT_TERMS = {
  Volume: 'The sum, over a set of nodes, of the weights of their lines.',
  Cut: 'The weight of the lines that leave a set of nodes.',
  Conductance:
    'A cut over the smaller of the volumes on its two sides. Near 0, little holds the sides together.',
}
