name: fudgeflake
description: The fudgeflake, as three smaller ones.
maps:
  - {ratio: sqrt(1/3), shift: [1/2, -sqrt(3)/6], rotation_deg: 30}
  - {ratio: sqrt(1/3), shift: [0, sqrt(3)/3], rotation_deg: 30}
  - {ratio: sqrt(1/3), shift: [-1/2, -sqrt(3)/6], rotation_deg: 30}
