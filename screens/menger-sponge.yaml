name: menger-sponge
description: The Menger sponge in the unit cube.
maps:
  - {ratio: 1/3, shift: [0, 0, 0]}
  - {ratio: 1/3, shift: [0, 0, 1/3]}
  - {ratio: 1/3, shift: [0, 0, 2/3]}
  - {ratio: 1/3, shift: [0, 1/3, 0]}
  - {ratio: 1/3, shift: [0, 1/3, 2/3]}
  - {ratio: 1/3, shift: [0, 2/3, 0]}
  - {ratio: 1/3, shift: [0, 2/3, 1/3]}
  - {ratio: 1/3, shift: [0, 2/3, 2/3]}
  - {ratio: 1/3, shift: [1/3, 0, 0]}
  - {ratio: 1/3, shift: [1/3, 0, 2/3]}
  - {ratio: 1/3, shift: [1/3, 2/3, 0]}
  - {ratio: 1/3, shift: [1/3, 2/3, 2/3]}
  - {ratio: 1/3, shift: [2/3, 0, 0]}
  - {ratio: 1/3, shift: [2/3, 0, 1/3]}
  - {ratio: 1/3, shift: [2/3, 0, 2/3]}
  - {ratio: 1/3, shift: [2/3, 1/3, 0]}
  - {ratio: 1/3, shift: [2/3, 1/3, 2/3]}
  - {ratio: 1/3, shift: [2/3, 2/3, 0]}
  - {ratio: 1/3, shift: [2/3, 2/3, 1/3]}
  - {ratio: 1/3, shift: [2/3, 2/3, 2/3]}
