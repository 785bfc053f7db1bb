//! Small blocks come from mimalloc, which is fast, and large ones from the system.
//!
//! mimalloc keeps freed memory for a while, and copies a block to make it larger. A list that keeps doubling, as the
//! store of a runaway recursion does, would then take twice what the memory limit allows.

use std::alloc::{GlobalAlloc, Layout, System};

use mimalloc::MiMalloc;

/// The copies that a list leaves behind on its way to this size add up to little.
const LARGE_BYTES: usize = 1 << 20;

pub struct BySize;

fn is_large(size: usize) -> bool {
    size >= LARGE_BYTES
}

// SAFETY: the size of a block says which allocator it came from, and a block that crosses the threshold moves to the other.
unsafe impl GlobalAlloc for BySize {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        unsafe { if is_large(layout.size()) { System.alloc(layout) } else { MiMalloc.alloc(layout) } }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        unsafe { if is_large(layout.size()) { System.alloc_zeroed(layout) } else { MiMalloc.alloc_zeroed(layout) } }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { if is_large(layout.size()) { System.dealloc(block, layout) } else { MiMalloc.dealloc(block, layout) } }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        match (is_large(layout.size()), is_large(size)) {
            (false, false) => unsafe { MiMalloc.realloc(block, layout, size) },
            (true, true) => unsafe { System.realloc(block, layout, size) },
            _ => unsafe {
                let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
                if !moved.is_null() {
                    moved.copy_from_nonoverlapping(block, layout.size().min(size));
                    self.dealloc(block, layout);
                }
                moved
            },
        }
    }
}
