"""Samples one posterior with emcee for some seconds, and prints its effective samples and means as JSON.

Usage: peer.py NAME DATA.json SECONDS MEANS SDS. The densities take all walkers at once, which is emcee's fastest way.
The walkers begin about the reference means, so emcee needs no search, and no time is counted for its burn-in.
"""
import json
import sys
import time

import emcee
import numpy as np

name, path, seconds, means, sds = sys.argv[1:]
with open(path) as file:
    data = {key: np.array(value) for key, value in json.load(file).items()}
means, sds = np.array(json.loads(means)), np.array(json.loads(sds))


def normal(residuals, sigma):
    return -(residuals**2).sum(1) / (2 * sigma**2) - residuals.shape[1] * np.log(sigma)


def cauchy(x, scale):
    return -np.log1p((x / scale) ** 2)


def regression(predictors, y, coefficient_scale, sigma_prior):
    def log_density(x):
        beta, sigma = x[:, :-1], x[:, -1]
        return normal(y - beta @ predictors.T, sigma) - ((beta / coefficient_scale) ** 2).sum(1) / 2 + sigma_prior(sigma)

    return log_density


def eight_schools():
    def log_density(x):
        eta, mu, tau = x[:, :8], x[:, 8:9], x[:, 9:]
        squares = (((data["y"] - mu - tau * eta) / data["sigma"]) ** 2 + eta**2).sum(1) + x[:, 8] ** 2 / 25
        return np.where(x[:, 9] > 0, cauchy(x[:, 9], 5) - squares / 2, -np.inf)

    return log_density


def kidiq():
    predictors = np.column_stack([np.ones(data["N"]), data["mom_iq"]])
    return regression(predictors, data["kid_score"], np.inf, lambda sigma: cauchy(sigma, 2.5))


def arK():
    y = data["y"]
    predictors = np.column_stack([np.ones(len(y) - 5)] + [y[5 - k : -k] for k in range(1, 6)])
    return regression(predictors, y[5:], 10, lambda sigma: cauchy(sigma, 2.5))


def sblrc():
    return regression(data["X"], data["y"], 10, lambda sigma: -(sigma**2) / 200)


def garch():
    def log_density(x):
        mu, alpha0, alpha1, beta1 = x.T
        squares = (data["y"][:, None] - mu) ** 2
        variances = np.empty_like(squares)
        variances[0] = data["sigma1"] ** 2
        variances[1:] = alpha0 + alpha1 * squares[:-1]
        for t in range(1, len(variances)):
            variances[t] += beta1 * variances[t - 1]
        inside = (x[:, 1:] > 0).all(1) & (alpha1 + beta1 < 1)
        return np.where(inside, -(squares / variances + np.log(variances)).sum(0) / 2, -np.inf)

    return log_density


def low_dim_gauss_mix():
    def log_density(x):
        mu1, mu2, sigma1, sigma2, theta = x.T[:, :, None]
        first = theta / sigma1 * np.exp(-(((data["y"] - mu1) / sigma1) ** 2) / 2)
        second = (1 - theta) / sigma2 * np.exp(-(((data["y"] - mu2) / sigma2) ** 2) / 2)
        prior = 4 * np.log(x[:, 4] * (1 - x[:, 4])) - (x[:, :4] ** 2).sum(1) / 8
        return np.log(first + second).sum(1) + prior

    return log_density


def wells():
    rows = np.stack([np.ones(data["N"]), data["dist"] / 100, data["arsenic"]]) * (2 * data["switched"] - 1)
    return lambda x: -np.log1p(np.exp(-x @ rows)).sum(1)


def observe(x):
    if name != "eight_schools":
        return x
    return np.concatenate([x[..., 8:9] + x[..., 9:] * x[..., :8], x[..., 8:]], -1)


WALKERS = 32
np.seterr(all="ignore")
np.random.seed(1)
if name == "eight_schools":
    means[:8], sds[:8] = 0, 1
start = means + 0.1 * sds * np.random.randn(WALKERS, len(means))
sampler = emcee.EnsembleSampler(WALKERS, len(means), globals()[name](), vectorize=True)
state = sampler.run_mcmc(start, 400)
sampler.reset()
wall, cpu = time.perf_counter(), time.process_time()
while time.perf_counter() - wall < float(seconds):
    state = sampler.run_mcmc(state, 500)
wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
chain = observe(sampler.get_chain())
ess = chain.shape[0] * WALKERS / emcee.autocorr.integrated_time(chain, tol=0)
result = {"seconds": wall, "cpu": cpu, "ess": ess.tolist(), "means": chain.mean((0, 1)).tolist()}
print(json.dumps(result))
