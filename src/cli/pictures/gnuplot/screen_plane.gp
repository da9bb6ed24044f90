
# A small square on each piece of the screen, to scale. Sizes are in inches.
span = max(x_high - x_low, y_high - y_low)
pad_x = max(0.03 * span, (span / 4 - (x_high - x_low)) / 2)
pad_y = max(0.03 * span, (span / 4 - (y_high - y_low)) / 2)
panel_width = 4 * (x_high - x_low + 2 * pad_x) / span
panel_height = 4 * (y_high - y_low + 2 * pad_y) / span
width = max(panel_width, 2.5) + (bar_label eq "" ? 1.2 : 2.1); height = panel_height + 1.25
half(diameter) = max(0.42 * diameter, span / 400)
mark_y(y) = y - y_origin

eval figure(file, width, height)
set colorbox user origin (panel_width + 1) / width, 0.6 / height \
    size 0.14 / width, panel_height / height
@colours
set label heading at screen 0.5, 1 - 0.22 / height center
set margins at screen 0.85 / width, at screen (0.85 + panel_width) / width, \
    at screen 0.6 / height, at screen (0.6 + panel_height) / height
eval length_axis("x", x_label, x_low - pad_x, x_high + pad_x, panel_width)
eval length_axis("y", y_label, y_low - pad_y, y_high + pad_y, panel_height)
plot @dots using ($1 - x_origin):($2 - y_origin):(half($4)):(half($4)):@colour \
    with boxxyerror fillcolor palette fillstyle solid noborder @marks
