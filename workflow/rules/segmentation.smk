# In:  <split>/test.tsv and a model
# Out: <split>/paths.tsv for the paper's methods, and extension_paths.tsv


rule segment_shard:
    """Run one task's methods on a share of the test sequences."""
    input:
        sequences=f"{RESULTS}/{{split}}/test.tsv",
        model=lambda wildcards: f"{RESULTS}/{wildcards.split}/{TASKS[wildcards.task][0]}",
    output:
        paths=f"{RESULTS}/{{split}}/shards/{{task}}/{{shard}}-of-{{shards}}.tsv",
    log:
        f"{LOGS}/{{split}}/segment_shard/{{task}}/{{shard}}-of-{{shards}}.log",
    benchmark:
        f"{LOGS}/{{split}}/segment_shard/{{task}}/{{shard}}-of-{{shards}}.benchmark.tsv"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **shard_needs(task_runs),
    params:
        **script(
            "segment_shard",
            runs=task_runs,
            seed=config["seed"],
            shard=lambda wildcards: int(wildcards.shard),
            shards=lambda wildcards: int(wildcards.shards),
        ),
    shell:
        RUN_SCRIPT


rule join_paths:
    """Join the shards, refusing a missing, repeated or truncated sequence."""
    input:
        sequences=f"{RESULTS}/{{split}}/test.tsv",
        shards=shards_of("trained", "untrained"),
    output:
        paths=f"{RESULTS}/{{split}}/paths.tsv",
    log:
        f"{LOGS}/{{split}}/join_paths.log",
    benchmark:
        f"{LOGS}/{{split}}/join_paths.benchmark.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        **script("join_paths", methods=methods_of("trained", "untrained")),
    shell:
        RUN_SCRIPT


use rule join_paths as join_extension_paths with:
    input:
        sequences=f"{RESULTS}/{{split}}/test.tsv",
        shards=shards_of("posterior", "likelihood"),
    output:
        paths=f"{RESULTS}/{{split}}/extension_paths.tsv",
    log:
        f"{LOGS}/{{split}}/join_extension_paths.log",
    benchmark:
        f"{LOGS}/{{split}}/join_extension_paths.benchmark.tsv"
    params:
        **script("join_paths", methods=methods_of("posterior", "likelihood")),
