name: koch-snowflake
description: The solid Koch snowflake of diameter 2, as seven smaller ones.
maps:
  - {ratio: 1/3, shift: [sqrt(3)/3, 1/3]}
  - {ratio: 1/3, shift: [0, 2/3]}
  - {ratio: 1/3, shift: [-sqrt(3)/3, 1/3]}
  - {ratio: 1/3, shift: [-sqrt(3)/3, -1/3]}
  - {ratio: 1/3, shift: [0, -2/3]}
  - {ratio: 1/3, shift: [sqrt(3)/3, -1/3]}
  - {ratio: sqrt(1/3), shift: [0, 0], rotation_deg: 30}
