# Every scientific parameter. As shipped, these are the paper's sizes.
# Edit them here, or for one run: snakemake --cores 2 --config realizations=100

seed: 0
realizations: 1000  # networks for each point of Figs. 2, 3 and 10
# How EM is started on each of those networks. The largest objective wins. `auto` is our search for
# the best maximum, as docs/method.md has it. A number is plain EM from that many random starts.
starts: auto
offline: false  # true: skip the downloads, and use the copy in data/snapshot/
realizations_per_job: 500  # no result depends on it

# How EM runs in the sweeps. The paper states none of this.
sweeps:
  start: uniform-rho  # or random, or near-flat; the tabu search of `auto` needs none
  tol: 1.0e-5  # a start has converged when no membership changes by this much
  max_iter: 300
  log_floor: 1.0e-12  # the least argument of a logarithm

# Two equal blocks with independent links.
fig2:
  n: 60
  k_intra: 13  # mean degree within a block
  k_inter:  # mean degree between the blocks
    [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13,
     14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26]

# A clique in a random background.
fig3:
  n: 70
  clique_size: 7
  k_bg: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14]  # mean degree of the background

# Confidence weights, on the networks of Fig. 3 at one k_bg.
fig10:
  k_bg: 3
  omega: [0, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1]
  weighted_e_step: false  # false is Eq. 3.6 as printed

# The toy networks of Fig. 1, the karate club and the dolphins: plain EM from many starts.
small_networks:
  start: uniform-rho
  starts: 1000
  tol: 1.0e-10
  max_iter: 5000
  w_step: 0.01  # of the continuation in Figs. 7 and 8
  star_leaves: 6  # in Fig. 1(b); the paper's text does not say

# Football, where plain EM falls far short: mixed starts, then single-node moves.
fig5:
  groups: 12
  start: mixed
  starts: 200
  refine: true
  tol: 1.0e-6
  max_iter: 3000
  plain_start: random  # for plain EM, to see which maxima the paper may have found
  plain_starts: 1000

# The claims that have no figure. Their fits are plain EM, from the `start` of `small_networks`.
properties:
  tol: 1.0e-5
  max_iter: 300
  isolated:  # so many isolated nodes are added to random networks of these mean degrees
    n: 60
    mean_degrees: [3, 6, 12, 26]
    counts: [5, 20]
    realizations: 20
    starts: 100
    count_on_real: 5  # added to karate and to the dolphins
  iterations:  # of each algorithm, counted on two blocks
    n: 60
    k_intra: 13
    k_inter: 6
    realizations: 200
    starts: 4
  inner_cycle:  # the paper's iteration for the M-step, tried at the best maximum for each w
    w: [0, 0.25, 0.5, 0.75]
    starts: 30

# The target `supplement`. Its sweeps never use more than the `realizations` above. The default
# target fits w = 0 and the complements too, at those of these points that Figs. 2 and 3 have.
supplement:
  realizations: 1000
  starts: [1, 2, 3, 5, 10, 20, 30, 40, 50, 60, 70, 80, 100, 200, 300]  # for each kind of start
  uniform_starts: [500, 1000, 2000, 3000]  # further numbers, for starts from uniform rho alone
  starts_k_bg: [1, 2, 3, 4]
  search_starts: [100, 1000]  # plain EM beside `auto`, on Figs. 2, 3 and 10
  search_realizations: 100
  start_kinds_k_bg: [1, 2, 3, 4, 5, 6, 7]  # Fig. 3 by plain EM, from each kind of start
  football_seeds: 7  # plain EM on football, from random memberships and from uniform rho
  w_realizations: 200
  w: [0, 0.5, 1]
  w_k_inter: [0, 4, 6, 7, 8, 10, 13, 17, 19, 21, 23, 26]  # also for Fig. 2 without the diagonal
  w_k_bg: [1, 2, 3, 5, 7, 10]
  complement_k_inter: [4, 5, 6, 7, 8]
  log_floors: [1.0e-300, 1.0e-30, 1.0e-12, 1.0e-6]  # for case (iii) of Fig. 10 at omega = 0

# The target `robustness` judges the claims again with each of these in turn.
robustness:
  seeds: [1, 2, 3]
  starts: [40, 100]
  deep_starts: [2000]  # plain EM at over ten times the cost of `auto`, and so on fewer networks
  deep_realizations: 100
  log_floors: [1.0e-6, 1.0e-30]
  k_inter: [0, 2, 4, 6, 8, 13, 20, 22, 26]  # the points of Fig. 2 that it keeps

# The target `extension`: other methods, on the first networks of Figs. 2 and 3.
extension:
  realizations: 200
  k_inter: [0, 3, 5, 6, 7, 8, 9, 11, 13, 17, 19, 20, 21, 23, 26]
  k_bg: [1, 3, 5, 7, 8, 10, 12, 14]

# Addresses are tried in order. A download counts only if its nodes and links have the fingerprint.
# A run waits for only two stalled hosts, so the first two addresses are independent.
sources:
  timeout: 5  # seconds for one whole attempt
  retries: 1  # further attempts at each address, unless it timed out or has no such file
  karate:
    urls:
      - https://websites.umich.edu/~mejn/netdata/karate.zip
      - https://networks.skewed.de/net/karate/files/78.csv.zip
      - https://public.websites.umich.edu/~mejn/netdata/karate.zip
    fingerprint: 53437ea2c4a1d8eea2d766e5634289563b113fe7b5f153f9d1010a1969d9956e
  dolphins:
    urls:
      - https://websites.umich.edu/~mejn/netdata/dolphins.zip
      - https://networks.skewed.de/net/dolphins/files/dolphins.csv.zip
      - https://public.websites.umich.edu/~mejn/netdata/dolphins.zip
    fingerprint: a8de2401332cf727db30675f1605ace2a1172cf5b79e2befe103dbc4b18cdeca
  football:
    urls:
      - https://websites.umich.edu/~mejn/netdata/football.zip
      - https://networks.skewed.de/net/football/files/football.csv.zip
      - https://public.websites.umich.edu/~mejn/netdata/football.zip
    fingerprint: e277d9d0f844de532643ebb79f23368dbb4ed242ef30e18a906cbf017aca0f00

# A CSV of figure,curve,x,y that you have read off the paper's plots. See docs/replication.md.
original_points:

# How all figures look. See docs/publishing.md.
figures:
  # style: journal.mplstyle  # a file, or the name of a Matplotlib style
  # width: 3.4  # inches
  # formats: [pdf, png, svg]
  # annotations: false  # no grey headings, and none of the paper's stated values

# What if? Each lays some of the settings above over them, and is a target. See docs/scenarios.md.
scenarios:
  # big-clique: {fig3: {clique_size: 10}}
  # few-starts: {starts: 20}

# Your own networks: each is fitted, scanned in w and drawn. See docs/own-networks.md.
networks:
  # friends:
  #   path: friends.csv
  #   model: degree-corrected
  #   groups: coarse

# Your own experiments: each is a target, outside the default one. See docs/experiments.md.
experiments:
  # mixing:
  #   benchmark: lfr
  #   parameters: {n: 250}
  #   vary: {mu: [0.1, 0.3, 0.5]}
  #   methods: [apbema, louvain, "mine.py:spectral"]
  #   realizations: 20

# Any keys that rules of your own need. Nothing here is checked.
custom:
