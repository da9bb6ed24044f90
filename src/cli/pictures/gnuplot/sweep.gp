eval figure("sweep", 6, 4.2)
set title name . only_wave
set xlabel k_axis_label
set ylabel "scattering cross-section"
set autoscale xfix
eval k_scale
set yrange [0:*]
set grid @grid_style
if (waves > 1) { set key @key_below }
plot for [c = 1:waves_shown] "cross_sections.csv" skip shown_wave(c) every waves \
     using k_column(4):3 smooth unique with linespoints linetype c \
     linewidth line_width(wavenumbers) pointsize (wavenumbers > 40 ? 0 : 0.5) title wave_label(shown_wave(c))
