
# A dot on each piece of the screen. The rows run from back to front for this view.
span = max(x_high - x_low, max(y_high - y_low, z_high - z_low))
pad(low, high) = max(0, (span / 3 - (high - low)) / 2)
eval figure(file, 6.2, 5.2)
set colorbox user origin 0.84, 0.15 size 0.022, 0.65
@colours
set label heading at screen 0.5, 0.96 center
set view 60, 30, 1.3 - 0.3 * (z_high - z_low) / span   # a low screen has room to grow
set view equal xyz
set xyplane 0
set origin -0.06, -0.02
space_axis(axis, label, low, high) = length_axis(axis, label, low - pad(low, high), \
    high + pad(low, high), 2.4 * (high - low) / span)
eval space_axis("x", x_label, x_low, x_high)
eval space_axis("y", y_label, y_low, y_high)
eval space_axis("z", z_label, z_low, z_high)
set tics font ",8"
set grid @grid_style
splot @dots using ($1 - x_origin):($2 - y_origin):($3 - z_origin):(max(0.1, 25 * $4 / span)):@colour \
    with points pointtype 7 pointsize variable palette
