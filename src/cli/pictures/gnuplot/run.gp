
# The data files go by wavenumber, then by wave. Row 0 is the header.
first_row(w, rows) = 1 + ((k_index - 1) * waves + w - 1) * rows
shown_wave(c) = 1 + (c - 1) * waves / waves_shown
wave_label(w) = w <= |wave_labels| ? wave_labels[w] : sprintf("wave %d", w)

eval read_csv
stats "cross_sections.csv" skip first_row(1, 1) every ::0::0 using (k = $1) nooutput
k_label(k) = sprintf("{/:Italic k} = %.6g", k)
only_wave = waves == 1 ? ", " . wave_label(1) : ""
k_and_only_wave = k_label(k) . only_wave
k_and_wave = k_label(k) . ", " . wave_label(wave)
far_label = "|{/:Italic u}^∞|"
