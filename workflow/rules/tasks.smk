# What the shards of a segmentation run, and how many there are.

from wiring.stages.extras import extra_source, extra_tasks
from wiring.sizes import job_group, seconds_per_position, shard_names, shard_needs

CLIMB = {"starts": config["starts"], "max_iterations": config["max_iterations"]}
GIBBS = {
    "starts": config["extensions"]["posterior_chains"],
    "max_iterations": config["extensions"]["posterior_sweeps"],
}
EM = {
    "starts": config["starts"],
    "max_iterations": config["em_max_iterations"],
    "tolerance": config["em_tolerance"],
}

# A task is what one shard does with each of its sequences: a model's file, and methods to run.
# EM has a task to itself, so that its settings outdate no other path.
TASKS = {
    "trained": (
        "model.json",
        {name: {"method": name, **CLIMB} for name in ("viterbi", "sem", "vb", "constant")},
    ),
    "untrained": ("model.json", {"em": {"method": "em", **EM}}),
    "posterior": (
        "model.json",
        {"posterior": {"method": "posterior", **GIBBS}, "marginal": {"method": "marginal"}},
    ),
    "likelihood": (
        "model-likelihood.json",
        {
            "sem-likelihood": {"method": "sem", **CLIMB},
            "vb-likelihood": {"method": "vb", **CLIMB},
            "posterior-likelihood": {"method": "posterior", **GIBBS},
        },
    ),
}
OUR_TASKS = "|".join(TASKS)
EXTRA_TASKS = extra_tasks(config["extra_methods"], SPLITS)
TASKS |= {task: ("model.json", runs) for task, runs in EXTRA_TASKS.items()}
EXTRAS = [method for runs in EXTRA_TASKS.values() for method in runs]
SHARD = {
    "seed": config["seed"],
    "shard": lambda wildcards: int(wildcards.shard),
    "shards": lambda wildcards: int(wildcards.shards),
}


wildcard_constraints:
    task=OUR_TASKS,


def comparison_tasks(wildcards):
    return ["trained"] if wildcards.variant else ["trained", "untrained", *EXTRA_TASKS]


def extension_tasks(wildcards):
    return ["posterior", "likelihood"]


def runs_of(wildcards, task=None):
    runs = TASKS[task or wildcards.task][1]
    fewer = {"starts": setting("starts")(wildcards)} if wildcards.variant else {}
    return {label: {**run, **fewer} for label, run in runs.items()}


def methods_of(tasks):
    """The paper's methods come first."""
    return lambda wildcards: sorted(
        (method for task in tasks(wildcards) for method in TASKS[task][1]),
        key=lambda method: method in ("constant", *EXTRAS),
    )


def extra_of(wildcards):
    """The name of the user's method that a task runs, and where its paths come from."""
    (method,) = EXTRA_TASKS[wildcards.task]
    with plain_refusal():
        return extra_source(method, config["extra_methods"][method], wildcards.split)


def split_settings(wildcards):
    settings = VARIANTS.settings(wildcards.variant)
    sizes = {key: settings[key] for key in ("train_size", "test_size")}
    return {**sizes, "typical_length": 200, **config["splits"][wildcards.split]}


def split_choice(wildcards):
    """Without typical_length, which only sizes the jobs."""
    choice = split_settings(wildcards)
    del choice["typical_length"]
    return {**choice, "shrink": bool(wildcards.variant)}


def test_positions(wildcards):
    split = split_settings(wildcards)
    return split["test_size"] * split["typical_length"]


def shards_of(tasks):
    def files(wildcards):
        size = split_settings(wildcards)["test_size"], test_positions(wildcards)
        return [
            f"{RESULTS}/{wildcards.variant}{wildcards.split}/shards/{task}/{name}.tsv"
            for task in tasks(wildcards)
            for name in shard_names(*size, runs_of(wildcards, task), config["shard_size"])
        ]

    return files


def shard_group(positions, runs, wildcards):
    return job_group(positions / int(wildcards.shards) * seconds_per_position(runs))
