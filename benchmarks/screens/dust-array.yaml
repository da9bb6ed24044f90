name: dust-array
description: Sixteen Cantor dusts of side 1, on a square grid of pitch 2.
parts:
  - {screen: cantor-dust, shift: [0, 0]}
  - {screen: cantor-dust, shift: [2, 0]}
  - {screen: cantor-dust, shift: [4, 0]}
  - {screen: cantor-dust, shift: [6, 0]}
  - {screen: cantor-dust, shift: [0, 2]}
  - {screen: cantor-dust, shift: [2, 2]}
  - {screen: cantor-dust, shift: [4, 2]}
  - {screen: cantor-dust, shift: [6, 2]}
  - {screen: cantor-dust, shift: [0, 4]}
  - {screen: cantor-dust, shift: [2, 4]}
  - {screen: cantor-dust, shift: [4, 4]}
  - {screen: cantor-dust, shift: [6, 4]}
  - {screen: cantor-dust, shift: [0, 6]}
  - {screen: cantor-dust, shift: [2, 6]}
  - {screen: cantor-dust, shift: [4, 6]}
  - {screen: cantor-dust, shift: [6, 6]}
