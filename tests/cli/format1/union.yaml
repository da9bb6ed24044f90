name: dust-and-wall
parameters: {gap: 1}
weights: [0.25, 0.25, 0.5]
parts:
  - {screen: cantor-dust, set: {rho: 0.3}}
  - {screen: screen.yaml, scale: 0.5, rotation_deg: 30, shift: [1 + gap, 0]}
  - screen: square
    matrix: [[1, 0, 0], [0, 0, -1], [0, 1, 0]]
    shift: [0, -gap]
