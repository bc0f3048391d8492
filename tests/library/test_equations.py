"""The float64 equations in `model/` have the properties that the paper derives."""

import math

import numpy as np
import pytest

from apbema.model import em, equations, heterogeneity
from apbema.model.settings import EMSettings, Starts
from tests.samples import random_matrix, random_weights, soft_memberships

seeds = pytest.mark.parametrize("seed", range(4))


def test_objective_is_eq35_term_by_term():
    A, q = random_matrix(0, n=8, directed=True, density=0.5), soft_memberships(0, n=8, c=2)
    total = 0
    for i, r in np.ndindex(q.shape):
        total += q[i, r] * math.log(q[:, r].mean())
        for j in range(8):
            rho = A[:, j] @ q[:, r] / q[:, r].sum()
            total += q[i, r] * math.log(rho if A[i, j] else 1 - rho)
    assert em.objective(A, q, EMSettings()) == pytest.approx(total)


@seeds
@pytest.mark.parametrize("variant", ["apbema", "hsa", "newman-leicht", "weighted"])
def test_likelihood_never_falls(seed, variant):
    A, q = random_matrix(seed, directed=seed % 2), soft_memberships(seed)
    settings = EMSettings(
        w=0.0 if variant == "hsa" else 1.0, newman_leicht=variant == "newman-leicht"
    )
    omega = random_weights(seed) if variant == "weighted" else 1.0
    history = []
    for _ in range(25):
        joint = em.log_joint(A, *em.m_step(A, q, settings, omega), settings, omega)
        history.append(equations.log_likelihood(joint))
        q = equations.memberships_eq36(joint)
    assert np.diff(history).min() > -1e-8
    assert history[-1] > history[0] + 1


@seeds
def test_complement_has_the_same_memberships_and_objective(seed):
    A, starts = random_matrix(seed), Starts(soft_memberships(seed)[None], are_rho=False)
    direct, mirrored = em.climb(A, starts, EMSettings()), em.climb(1 - A, starts, EMSettings())
    assert direct.memberships == pytest.approx(mirrored.memberships, abs=1e-6)
    assert direct.objective == pytest.approx(mirrored.objective)


@seeds
def test_w_of_one_is_apbema(seed):
    A, q, omega = random_matrix(seed), soft_memberships(seed), random_weights(seed)
    constrained = heterogeneity.constrained_rho(A, q, 1.0, omega)
    assert constrained == pytest.approx(equations.rho_eq310(A, q, omega), abs=1e-10)


@seeds
@pytest.mark.parametrize("w", [0.0, 0.4])
def test_constrained_rho_meets_eqs_44_46_and_48(seed, w):
    A, q = random_matrix(seed, directed=True), soft_memberships(seed)
    rho, sizes, degrees = heterogeneity.constrained_rho(A, q, w), q.sum(axis=0), A.sum(axis=1)
    xi = w * (degrees @ q) / sizes + (1 - w) * degrees.mean()
    beta = ((xi * sizes - degrees @ q) / ((rho**2).sum(axis=1) - xi))[:, None]
    assert rho.sum(axis=1) == pytest.approx(xi)
    assert rho == pytest.approx((beta * rho**2 + q.T @ A) / (beta + sizes[:, None]))
    printed, converged = heterogeneity.printed_inner_cycle(A, q, w)
    assert converged
    assert printed == pytest.approx(rho, abs=1e-9)


@seeds
def test_printed_e_step_ignores_the_weights(seed):
    A, omega = random_matrix(seed), random_weights(seed)
    pi, rho = em.m_step(A, soft_memberships(seed), EMSettings(), omega)
    printed = em.e_step(A, pi, rho, EMSettings(weighted_e_step=False), omega)
    assert printed == pytest.approx(em.e_step(A, pi, rho, EMSettings()))
    assert printed != pytest.approx(em.e_step(A, pi, rho, EMSettings(), omega))
