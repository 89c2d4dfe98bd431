use sysinfo::CGroupLimits;

use super::room_under;

#[test]
fn the_page_cache_takes_no_room() {
    let after_reading_a_large_file = CGroupLimits {
        total_memory: 2000,
        free_memory: 100,
        free_swap: 0,
        rss: 500,
    };
    assert_eq!(room_under(&after_reading_a_large_file), 1500.0);
}
