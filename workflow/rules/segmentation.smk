# In:  <split>/test.tsv and a model
# Out: <split>/paths.tsv for the comparison, and extension_paths.tsv

# What --set-resources gives segment_shard is also for the rules that derive from it.
SHARD_RESOURCES = {
    name: given.value
    for name, given in workflow.resource_settings.overwrite_resources.get(
        "segment_shard", {}
    ).items()
    if not given.is_evaluable()
}


use rule step as segment_shard with:
    """Run one task's methods on a share of the test sequences. The report tells of mixing."""
    input:
        sequences="<results>/{variant}{split}/test.tsv",
        model=lambda wild: f"{RESULTS}/{wild.variant}{wild.split}/{TASKS[wild.task][0]}",
        record=checked("segment_shard"),
    output:
        paths="<results>/{variant}{split}/shards/{task}/{shard}-of-{shards}.tsv",
    pathvars:
        job="{variant}{split}/segment_shard/{task}/{shard}-of-{shards}",
    group:
        lambda wildcards: shard_group(test_positions(wildcards), runs_of(wildcards), wildcards)
    resources:
        **shard_needs(runs_of) | SHARD_RESOURCES,
    params:
        **script("segment_shard", runs=runs_of, warn_unmixed=False, **SHARD),


if EXTRAS:

    use rule segment_shard as segment_extra_shard with:
        """The same for a user's method. No other job depends on the user's file."""
        input:
            sequences="<results>/{variant}{split}/test.tsv",
            model="<results>/{variant}{split}/model.json",
            record=checked("segment_extra_shard"),
        wildcard_constraints:
            task="|".join(map(re.escape, EXTRA_TASKS)),
        params:
            **script(
                "segment_extra_shard",
                isolated=True,
                source=extra_of,
                shard=SHARD["shard"],
                shards=SHARD["shards"],
            ),


use rule step as join_paths with:
    """Join the shards, refusing a missing, repeated or truncated sequence."""
    input:
        sequences="<results>/{variant}{split}/test.tsv",
        shards=shards_of(comparison_tasks),
        record=checked("join_paths"),
    output:
        paths="<results>/{variant}{split}/paths.tsv",
    pathvars:
        job="{variant}{split}/join_paths",
    localrule: True
    params:
        **script("join_paths", methods=methods_of(comparison_tasks)),


use rule join_paths as join_extension_paths with:
    input:
        sequences="<results>/{variant}{split}/test.tsv",
        shards=shards_of(extension_tasks),
        record=checked("join_extension_paths"),
    output:
        paths="<results>/{variant}{split}/extension_paths.tsv",
    pathvars:
        job="{variant}{split}/join_extension_paths",
    localrule: True
    params:
        **script("join_paths", methods=methods_of(extension_tasks)),
