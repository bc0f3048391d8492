# For results/report.html and for `snakemake --report`. Results belong in the figures, not here.
fig1:
  title: Figure 1. Two networks where Newman–Leicht does not apply
  text: >-
    A directed bipartite network (a) and a directed star (b), each with a group that has no
    outgoing links. Colour and shape show the groups that each algorithm finds with c = 2.
fig2:
  title: Figure 2. Two equal blocks
  text: >-
    Error rate (Eq. 3.13) against the mean degree between the blocks. The dashed line marks
    k_intra. Found groups are matched to blocks in the better of the two ways, so chance gives
    somewhat less than 1.
fig3:
  title: Figure 3. A clique in a random background
  text: >-
    (a) Error rate (dots), and the part of it from clique nodes put into the background (open
    squares). (b) Mean number of misplaced nodes, beside the values in the paper's text.
fig4:
  title: Figure 4. The dolphins, best maximum
  text: >-
    Squares and dots are the two subdivisions that formed after SN100 (open dot) left. The dashed
    line is the partition with the largest 𝓛.
fig5:
  title: Figure 5. College football
  text: >-
    Teams are clustered by the group found (grey bands) and marked by conference, with the
    independents as stars. A group that is exactly a conference has a gold band. Games within a
    group are dark, and games between groups light. As shipped, the search goes beyond the paper's
    plain EM: it also moves single nodes, and so reaches a higher maximum.
fig6:
  title: Figure 6. The karate club
  text: >-
    The best partition when the groups must have the same mean degree (a), and when they are free (b). Members
    are numbered from 1; the instructor is 1 and the president 34.
fig7:
  title: Figure 7. The karate club as w changes
  text: >-
    𝓛 (Eq. 3.5) of the best maximum at w = 1 (the leaders of Fig. 6b) and of the best at w = 0
    (the factions of Fig. 6a), each followed to the other end. w_c is interpolated between steps.
fig8:
  title: Figure 8. The dolphins as w changes
  text: The three largest maxima of 𝓛, each followed over the whole range of w.
fig9:
  title: Figure 9. The dolphins, second maximum
  text: As Fig. 4, but the dashed line is the partition with the second largest 𝓛.
fig10:
  title: Figure 10. Confidence weights
  text: >-
    Error rate on the clique networks of Fig. 3, when a weight ω is put on (i) the links, (ii) the
    null links, or (iii) all pairs within the clique. Every other entry has weight 1.
fig2_w:
  title: Supplement. Figure 2 at other w
  text: The paper says, without showing it, that w has no effect here. All w share networks and starts.
fig3_w:
  title: Supplement. Figure 3 at other w
  text: The paper says, without showing it, that a smaller w does harm here. All w share networks and starts.
fig3_starts:
  title: Supplement. Figure 3 depends on how EM is started
  text: >-
    Misplaced nodes against the number of starts, of which the one with the largest 𝓛 is kept, for
    three kinds of start. The paper states neither; its values are the dashed lines.
fig3_start_kinds:
  title: Supplement. Figure 3 from each kind of start
  text: >-
    The error rate on the networks of Fig. 3, for three ways to start EM: from link probabilities ρ
    drawn uniformly, from random memberships, and from nearly equal ones. The paper states none.
fig10_e_step:
  title: Supplement. Figure 10 depends on the E-step
  text: >-
    The paper keeps the weights out of the E-step (a), which is not the EM of its Eq. 5.2. With
    them in it (b), the likelihood never falls, and the curves differ.
fig2_complement:
  title: Supplement. Figure 2's networks beside their complements
  text: >-
    The complement of an assortative network is disassortative. With a self-loop on every node
    it is the paper's 1 − A, whose curve should cover that of the networks as drawn. Without them it
    is a network like those of Fig. 2.
fig2_diagonal:
  title: Supplement. Figure 2 depends on the diagonal
  text: >-
    The printed sums include j = i, where there is never a link. That hinders assortative
    blocks, and helps disassortative ones. Both curves share networks and starts.
fig10_floor:
  title: Supplement. Figure 10 depends on the floor under the logarithms
  text: Case (iii) at ω = 0, on the same networks and starts. The paper does not say how it takes ln 0.
fig2_beyond:
  title: Beyond the paper. Two equal blocks
  text: >-
    The Bayes-optimal estimate is told both link probabilities, and that the blocks are equal. In
    the grey band, n (p_in − p_out)² < 4 p (1 − p): the blocks' eigenvalue lies within the noise.
fig3_beyond:
  title: Beyond the paper. A clique in a random background
  text: The Bayes-optimal estimate is told the clique's size, and weighs every clique of that size.
