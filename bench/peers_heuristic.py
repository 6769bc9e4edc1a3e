"""Short heuristics in Python. For the paper's model: priority rules and speeds in turn, then simulated annealing."""

import math
import random
from collections.abc import Iterator

import numpy as np
from peers_insertion import ruin_and_recreate
from peers_model import Array, OneMachine, Race, serve


def by_apparent_cost(model: OneMachine, lengths: Array) -> Array:
    """The ATC rule, where a job takes on the urgency of those that wait for it."""
    ratios, dues = model.weights / lengths, model.dues.copy()
    for job in reversed(model.topological):
        for after in model.successors[job]:
            joined = (model.weights[job] + ratios[after] * lengths[after]) / (lengths[job] + lengths[after])
            ratios[job], dues[job] = max(ratios[job], joined), min(dues[job], dues[after] - lengths[after])
    waiting = np.array([len(before) for before in model.predecessors])
    order, now, logs, reach = [], 0.0, np.log(ratios), 2 * lengths.mean()
    for _ in lengths:
        now = max(now, model.releases[waiting == 0].min())
        urgency = logs - np.maximum(0, dues - lengths - now) / reach
        job = int(np.argmax(np.where((waiting == 0) & (model.releases <= now), urgency, -np.inf)))
        waiting[[job, *model.successors[job]]] -= 1
        order.append(job)
        now += lengths[job]
    return np.array(order)


def from_the_back(model: OneMachine, lengths: Array) -> Array:
    """The last job is the one that costs least there for its length."""
    waiting = np.array([len(after) for after in model.successors])
    order, now = [], lengths.sum()
    for _ in lengths:
        loss = model.weights * np.clip(now - model.dues, 0, lengths.mean()) / lengths - 1e-12 * model.dues
        job = int(np.argmin(np.where(waiting == 0, loss, np.inf)))
        waiting[[job, *model.predecessors[job]]] -= 1
        order.append(job)
        now -= lengths[job]
    return np.array(order[::-1])


def by_rules(model: OneMachine) -> Iterator[tuple[float, Array, Array]]:
    """Costs, orders and modes."""
    for rule in (by_apparent_cost,) if model.releases.any() else (by_apparent_cost, from_the_back):
        modes = np.full(len(model.ids), model.durations.shape[1] // 2)
        for _ in range(4):
            order = rule(model, model.durations[np.arange(len(modes)), modes])
            modes = model.priced_modes(order, modes)
            yield model.cost(order, modes), order, modes
    # While jobs still arrive, time that is saved goes to the least urgent, so its price has a cap.
    for cap in model.weights.sum() * np.array([0.2, 0.3, 0.14, 0.4, 0.1, 0.25]) if model.releases.any() else ():
        prices = np.full(len(modes), cap)
        for _ in range(2):
            modes = np.argmin(model.energies + prices[:, None] * model.durations, axis=1)
            order = by_apparent_cost(model, model.durations[np.arange(len(modes)), modes])
            prices[order] = np.minimum(cap, np.cumsum(model.weights[order][::-1])[::-1])
        yield model.cost(order, modes), order, modes


def neighbour(model: OneMachine, order: Array, modes: Array, rng: random.Random) -> tuple[Array, Array]:
    """A job moves as far as its arcs let it, or changes its speed."""
    place = rng.randrange(len(order))
    job, order, modes = order[place], order.copy(), modes.copy()
    if rng.random() < 0.3:
        modes[job] = min(max(modes[job] + rng.choice((-1, 1)), 0), model.durations.shape[1] - 1)
        return order, modes
    step = rng.choice((-1, 1))
    line = order[place::step]
    reach = min(len(line) - 1, int(len(order) ** rng.random()))
    for tied in (model.successors if step > 0 else model.predecessors)[job]:
        met = np.flatnonzero(line[: reach + 1] == tied)
        reach = int(met[0]) - 1 if len(met) else reach
    line[:reach], line[reach] = line[1 : reach + 1].copy(), job
    return order, modes


def anneal(race: Race) -> None:
    model, rng = OneMachine(race.problem), random.Random(1)
    race.start()
    best = (math.inf, np.empty(0), np.empty(0))

    def offer(cost: float, order: Array, modes: Array) -> None:
        nonlocal best
        if cost < best[0]:
            best = (cost, order, modes)
            race.note(lambda: model.plan(np.argsort(order), modes))

    for found in by_rules(model):
        offer(*found)
    moves, size = 1000, len(model.ids)
    while race.left():
        cost, order, modes = best
        heat = cost / size**2 * 10 ** rng.uniform(-1, 0.5)
        for done in range(moves):
            tried = neighbour(model, order, modes, rng) if done % 500 else (order, model.priced_modes(order, modes))
            if (its_cost := model.cost(*tried)) < cost + heat * (1 - done / moves) ** 2 * rng.expovariate(1):
                cost, (order, modes) = its_cost, tried
                offer(cost, order, modes)
            if not race.left():
                break
        moves = min(2 * moves, 50_000)


if __name__ == "__main__":
    serve(lambda race: anneal(race) if race.is_paper else ruin_and_recreate(race))
