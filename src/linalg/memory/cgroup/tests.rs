//! The memory that a control group leaves.

use std::fs;

use super::room_given;

/// Returns the room for a process in `groups`, with `files` mounted as `kind` from `root`.
fn room_with(groups: &str, root: &str, kind: &str, files: &[(&str, &str)]) -> Option<f64> {
    let point = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = point.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    let point = point.path().display();
    room_given(
        groups,
        &format!("36 32 0:33 {root} {point} rw shared:9 - {kind}\n"),
    )
}

#[test]
fn version_2_takes_the_tightest_ancestor_and_leaves_out_the_page_cache() {
    let files = [
        ("slurm/memory.max", "9000\n"),
        ("slurm/job/memory.max", "2000\n"),
        (
            "slurm/job/memory.stat",
            "anon_thp 7\nanon 500\nfile 1400\nshmem 100\n",
        ),
        ("slurm/job/task/memory.max", "max\n"),
        ("other/memory.max", "1\n"),
    ];
    let room = |groups: &str| room_with(groups, "/", "cgroup2 cgroup2 rw", &files);
    assert_eq!(room("0::/slurm/job/task\n"), Some(1400.0));
    assert_eq!(room("0::/\n"), None);
}

#[test]
fn version_1_is_found_among_other_controllers_and_under_a_containers_root() {
    let files = [
        ("memory.limit_in_bytes", "9223372036854771712\n"),
        ("job/memory.limit_in_bytes", "3000\n"),
        (
            "job/memory.stat",
            "rss 1\ntotal_cache 900\ntotal_rss 1000\n",
        ),
    ];
    let groups = "5:cpu:/elsewhere\n4:blkio,memory:/docker/abc/job\n0::/\n";
    let room = |kind: &str| room_with(groups, "/docker/abc", kind, &files);
    assert_eq!(room("cgroup cgroup rw,blkio,memory"), Some(2000.0));
    assert_eq!(room("cgroup cgroup rw,cpu"), None);
}
