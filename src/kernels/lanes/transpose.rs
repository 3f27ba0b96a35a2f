//! Swaps the rows and the columns of four by four floats, in whatever vectors the build's target has.

use bytemuck::must_cast as cast;

#[cfg(not(portable_is_avx2))]
#[inline(always)]
pub fn transposed(rows: [[f32; 4]; 4]) -> [[f32; 4]; 4] {
    cast(wide::f32x4::transpose(cast(rows)))
}

/// Such a target does without `wide`, which takes long to compile.
#[cfg(portable_is_avx2)]
#[inline(always)]
pub fn transposed(rows: [[f32; 4]; 4]) -> [[f32; 4]; 4] {
    let Some(sse) = pulp::core_arch::x86::Sse::try_new() else { unreachable!("x86-64 has SSE") };
    let [a, b, c, d] = cast(rows);
    let [ab, cd] = [sse._mm_unpacklo_ps(a, b), sse._mm_unpacklo_ps(c, d)];
    let [later_ab, later_cd] = [sse._mm_unpackhi_ps(a, b), sse._mm_unpackhi_ps(c, d)];
    cast([
        sse._mm_movelh_ps(ab, cd),
        sse._mm_movehl_ps(cd, ab),
        sse._mm_movelh_ps(later_ab, later_cd),
        sse._mm_movehl_ps(later_cd, later_ab),
    ])
}
