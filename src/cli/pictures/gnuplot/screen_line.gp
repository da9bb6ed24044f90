
# A bar on each piece of the screen.
pad = 0.02 * (x_high - x_low)
half(diameter) = max(diameter / 2, (x_high - x_low) / 900)
mark_y(y) = 0.5
eval figure(file, 6.5, bar_label eq "" ? 1.8 : 3.8)
@colours
set title heading
eval length_axis("x", x_label, x_low - pad, x_high + pad, 5)
set yrange [0:1.05 * top]; set ylabel bar_label; unset cblabel
if (bar_label eq "") { unset ytics; set border 1 } else { unset colorbox }
plot @dots using ($1 - x_origin):(@bar / 2.0):(half($4)):(@bar / 2.0):@colour \
    with boxxyerror fillcolor palette fillstyle solid noborder @marks
