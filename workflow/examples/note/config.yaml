# A short study for a journal's two columns. In a copy of this folder, run:
#   apbema reproduce --cores 2 latex scenarios trade-off
#   pdflatex note.tex; pdflatex note.tex
# Every key that is not here has its shipped value.
realizations: 20  # small, so that it is quick
offline: true

figures:
  width: 3.4
  annotations: false

scenarios:
  big-clique: {label: Clique of 10, fig3: {clique_size: 10}}
  one-start: {label: One plain start, starts: 1}

experiments:
  trade-off:
    benchmark: clique
    vary: {k_bg: [2, 5, 8, 11, 14], clique_size: [5, 7, 9]}
    methods: {APBEMA: paper}
    layout: map
    measures: [error_rate]
    axis_labels: {k_bg: "background degree $k^\\mathrm{BG}$", clique_size: "clique size $n_c$"}
