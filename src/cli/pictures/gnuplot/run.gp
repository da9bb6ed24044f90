
# The data files go by wavenumber, then by wave. Row 0 is the header.
first_row(w, rows) = 1 + ((k_index - 1) * waves + w - 1) * rows
shown_wave(c) = 1 + (c - 1) * waves / waves_shown
wave_label(w) = (label = wave_labels[w], exists("label") ? label : sprintf("wave %d", w))

eval read_csv
# k is the frequency, if that was given. It follows a table's other columns.
k_column(others) = in_hertz ? others + 1 : 1
section_columns = 4 + (is_aperture || is_medium)
stats "cross_sections.csv" skip first_row(1, 1) every ::0::0 \
    using (k = column(k_column(section_columns))) nooutput
k_label(k) = sprintf(in_hertz ? "{/:Italic f} = %.7g Hz" : "{/:Italic k} = %.7g", k)
k_axis_label = in_hertz ? "frequency {/:Italic f} (Hz)" : "wavenumber {/:Italic k}"
k_scale = is_logarithmic ? "set logscale x" : ""
name = name . (is_aperture ? " aperture" : medium_index ne "" ? ", index " . medium_index : "")
scattered_name = is_aperture ? "diffracted field" : "scattered field"
only_wave = waves == 1 ? ", " . wave_label(1) : ""
k_and_only_wave = k_label(k) . only_wave
k_and_wave = k_label(k) . ", " . wave_label(wave)
far_label = "|{/:Italic u}^∞|"
