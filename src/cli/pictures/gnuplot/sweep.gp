absorbs = 0
if (is_medium) {
    eval read_csv
    stats "cross_sections.csv" skip 1 using 5 nooutput
    absorbs = STATS_max > 0
}
eval figure("sweep", 6, 4.2)
set title name . only_wave
set xlabel k_axis_label
set ylabel (is_aperture ? "transmission" : "scattering") . " cross-section" \
    . (absorbs ? "; absorption dashed" : "")
set autoscale xfix
eval k_scale
set yrange [0:*]
set grid @grid_style
if (waves > 1) { set key @key_below }
rows = '"cross_sections.csv" skip shown_wave(c) every waves'
# An empty loop would still have its column scale the axis.
absorption = !absorbs ? '' : ', for [c = 1:waves_shown] ' . rows . ' using k_column(section_columns):5 \
    smooth unique with lines linetype c dashtype 2 linewidth line_width(wavenumbers) notitle'
plot for [c = 1:waves_shown] @rows using k_column(section_columns):(column(is_aperture ? 5 : 3)) \
     smooth unique with linespoints linetype c linewidth line_width(wavenumbers) \
     pointsize (wavenumbers > 40 ? 0 : 0.5) title wave_label(shown_wave(c)) @absorption
