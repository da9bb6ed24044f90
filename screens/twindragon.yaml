name: twindragon
description: The twindragon, whose maps fix (-1, 0) and (1, 0).
maps:
  - {ratio: sqrt(1/2), shift: [-1/2, 1/2], rotation_deg: 45}
  - {ratio: sqrt(1/2), shift: [1/2, -1/2], rotation_deg: 45}
