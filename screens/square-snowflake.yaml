name: square-snowflake
description: The Minkowski island of area 1, as sixteen smaller ones.
maps:
  - {ratio: 1/4, shift: [-1/4, 1/4]}
  - {ratio: 1/4, shift: [0, 0]}
  - {ratio: 1/4, shift: [0, 1/4]}
  - {ratio: 1/4, shift: [0, 3/4]}
  - {ratio: 1/4, shift: [1/4, 1/4]}
  - {ratio: 1/4, shift: [1/4, 1/2]}
  - {ratio: 1/4, shift: [1/4, 3/4]}
  - {ratio: 1/4, shift: [1/4, 1]}
  - {ratio: 1/4, shift: [1/2, -1/4]}
  - {ratio: 1/4, shift: [1/2, 0]}
  - {ratio: 1/4, shift: [1/2, 1/4]}
  - {ratio: 1/4, shift: [1/2, 1/2]}
  - {ratio: 1/4, shift: [3/4, 0]}
  - {ratio: 1/4, shift: [3/4, 1/2]}
  - {ratio: 1/4, shift: [3/4, 3/4]}
  - {ratio: 1/4, shift: [1, 1/2]}
