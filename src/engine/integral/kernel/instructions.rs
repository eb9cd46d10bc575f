//! The few operations of the kernel that each instruction set does in its own way.

use fearless_simd::Level;
use fearless_simd::prelude::*;

/// The bytes of the widest vector, and the entries of the widest shuffle.
pub(super) const WIDEST: usize = 64;

pub(super) trait Instructions: Simd {
    /// The entries of a table that one shuffle reaches.
    const SHUFFLE: usize;

    /// So many entries, in registers.
    type Table: Copy;

    fn table(self, entries: &[u8]) -> Self::Table;

    /// Every index must be below `SHUFFLE`.
    fn look_up(self, table: Self::Table, indices: Self::u8s) -> Self::u8s;

    /// An index below 128 is taken modulo `SHUFFLE`, and any other gives zero.
    fn look_up_wrapping(self, table: Self::Table, indices: Self::u8s) -> Self::u8s;

    /// ⌊a·b/2^16⌋
    fn high_product(self, a: Self::u16s, b: Self::u16s) -> Self::u16s;

    /// In each word, the sum of its two bytes times their weights. Weights must be below 2^7, and sums below 2^15.
    fn weigh_pairs(self, bytes: Self::u8s, weights: Self::u8s) -> Self::u16s;

    /// Adds every byte of a and of b, taken as signed, to some lane of the sums.
    fn add_signed_bytes(self, sums: Self::i32s, a: Self::u8s, b: Self::u8s) -> Self::i32s;
}

/// Evaluates an expression with the token of a level, if the kernel has instructions for it.
macro_rules! with_instructions {
    ($level:expr, $simd:ident => $body:expr) => {
        match $level {
            #[cfg(target_arch = "x86_64")]
            fearless_simd::Level::Avx512($simd) => Some($body),
            #[cfg(target_arch = "x86_64")]
            fearless_simd::Level::Avx2($simd) => Some($body),
            #[cfg(target_arch = "x86_64")]
            fearless_simd::Level::Sse4_2($simd) => Some($body),
            #[cfg(target_arch = "aarch64")]
            fearless_simd::Level::Neon($simd) => Some($body),
            #[allow(unreachable_patterns, reason = "NEON is the only level on ARM")]
            _ => None,
        }
    };
}

pub(super) use with_instructions;

/// The sizes that decide what a level can do, and how fast.
#[derive(Clone, Copy)]
pub(in crate::engine::integral) struct Vectors {
    pub(in crate::engine::integral) lanes: usize,
    pub(super) shuffle: usize,
}

impl Vectors {
    pub(in crate::engine::integral) const WIDEST: Self = Self { lanes: WIDEST, shuffle: WIDEST };

    /// Nothing if the kernel has no instructions for the level.
    pub(in crate::engine::integral) fn of(level: Level) -> Option<Self> {
        fn sizes<S: Instructions>(_: S) -> Vectors {
            Vectors { lanes: S::u8s::LEN, shuffle: S::SHUFFLE }
        }
        with_instructions!(level, simd => sizes(simd))
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use fearless_simd::prelude::*;
    use fearless_simd::{Avx2, Avx512, Sse4_2, kernel, u8x16, u8x64};

    use super::Instructions;

    /// The compiler knows the high product only as a widening, a product and a shift. Once it has moved the widening
    /// of a constant out of a loop, it emits five instructions for it. So the instruction is written out.
    macro_rules! high_product {
        ($name:ident, $token:ident, $vector:ty, $class:ident, $instruction:literal) => {
            kernel!(
                #[inline(always)]
                fn $name(simd: $token, a: $vector, b: $vector) -> $vector {
                    let mut product = a;
                    // SAFETY: the token proves that the instruction exists, and it touches only these registers.
                    unsafe {
                        std::arch::asm!(
                            $instruction,
                            inout($class) product,
                            in($class) b,
                            options(pure, nomem, nostack, preserves_flags)
                        );
                    }
                    product
                }
            );
        };
    }

    high_product!(high_512, Avx512, __m512i, zmm_reg, "vpmulhuw {0}, {0}, {1}");
    high_product!(high_256, Avx2, __m256i, ymm_reg, "vpmulhuw {0}, {0}, {1}");
    high_product!(high_128, Sse4_2, __m128i, xmm_reg, "pmulhuw {0}, {1}");

    kernel!(
        #[inline(always)]
        fn weigh_512(simd: Avx512, bytes: __m512i, weights: __m512i) -> __m512i {
            _mm512_maddubs_epi16(bytes, weights)
        }
    );

    kernel!(
        #[inline(always)]
        fn add_bytes_512(simd: Avx512, sums: __m512i, a: __m512i, b: __m512i) -> __m512i {
            let ones = _mm512_set1_epi8(1);
            _mm512_dpbusd_epi32(_mm512_dpbusd_epi32(sums, ones, a), ones, b)
        }
    );

    impl Instructions for Avx512 {
        const SHUFFLE: usize = 64;
        type Table = u8x64<Self>;

        #[inline(always)]
        fn table(self, entries: &[u8]) -> Self::Table {
            u8x64::from_slice(self, &entries[..64])
        }

        #[inline(always)]
        fn look_up(self, table: Self::Table, indices: Self::u8s) -> Self::u8s {
            table.swizzle_dyn(indices)
        }

        #[inline(always)]
        fn look_up_wrapping(self, table: Self::Table, indices: Self::u8s) -> Self::u8s {
            table.swizzle_dyn_precise(indices & !0x40)
        }

        #[inline(always)]
        fn high_product(self, a: Self::u16s, b: Self::u16s) -> Self::u16s {
            high_512(self, a.into(), b.into()).simd_into(self)
        }

        #[inline(always)]
        fn weigh_pairs(self, bytes: Self::u8s, weights: Self::u8s) -> Self::u16s {
            weigh_512(self, bytes.into(), weights.into()).simd_into(self)
        }

        #[inline(always)]
        fn add_signed_bytes(self, sums: Self::i32s, a: Self::u8s, b: Self::u8s) -> Self::i32s {
            add_bytes_512(self, sums.into(), a.into(), b.into()).simd_into(self)
        }
    }

    /// AVX2 and SSE differ only in width: both shuffle within 16 bytes.
    macro_rules! narrow_shuffles {
        ($token:ident, $vector:ty, $shuffle:ident, $high:ident, $add_bytes:ident, $add_words:ident) => {
            impl Instructions for $token {
                const SHUFFLE: usize = 16;
                type Table = Self::u8s;

                #[inline(always)]
                fn table(self, entries: &[u8]) -> Self::Table {
                    <Self as Simd>::u8s::block_splat(u8x16::from_slice(self, &entries[..16]))
                }

                #[inline(always)]
                fn look_up(self, table: Self::Table, indices: Self::u8s) -> Self::u8s {
                    kernel!(
                        #[inline(always)]
                        fn shuffle(simd: $token, table: $vector, indices: $vector) -> $vector {
                            $shuffle(table, indices)
                        }
                    );
                    shuffle(self, table.into(), indices.into()).simd_into(self)
                }

                #[inline(always)]
                fn look_up_wrapping(self, table: Self::Table, indices: Self::u8s) -> Self::u8s {
                    // The instruction gives zero where the top bit is set, and reads only the low four bits.
                    self.look_up(table, indices)
                }

                #[inline(always)]
                fn high_product(self, a: Self::u16s, b: Self::u16s) -> Self::u16s {
                    $high(self, a.into(), b.into()).simd_into(self)
                }

                #[inline(always)]
                fn weigh_pairs(self, bytes: Self::u8s, weights: Self::u8s) -> Self::u16s {
                    kernel!(
                        #[inline(always)]
                        fn weigh(simd: $token, bytes: $vector, weights: $vector) -> $vector {
                            $add_bytes(bytes, weights)
                        }
                    );
                    weigh(self, bytes.into(), weights.into()).simd_into(self)
                }

                #[inline(always)]
                fn add_signed_bytes(self, sums: Self::i32s, a: Self::u8s, b: Self::u8s) -> Self::i32s {
                    kernel!(
                        #[inline(always)]
                        fn wide_pairs(simd: $token, ones: $vector, words: $vector) -> $vector {
                            $add_words(ones, words)
                        }
                    );
                    // The instruction takes the weights as signed.
                    let ones = <Self as Simd>::u8s::splat(self, 1);
                    let words = self.weigh_pairs(ones, a) + self.weigh_pairs(ones, b);
                    let wide: Self::i32s =
                        wide_pairs(self, <Self as Simd>::i16s::splat(self, 1).into(), words.into())
                            .simd_into(self);
                    sums + wide
                }
            }
        };
    }

    narrow_shuffles!(Avx2, __m256i, _mm256_shuffle_epi8, high_256, _mm256_maddubs_epi16, _mm256_madd_epi16);
    narrow_shuffles!(Sse4_2, __m128i, _mm_shuffle_epi8, high_128, _mm_maddubs_epi16, _mm_madd_epi16);
}

#[cfg(target_arch = "aarch64")]
mod arm {
    use std::arch::aarch64::*;

    use fearless_simd::prelude::*;
    use fearless_simd::{Neon, kernel, u8x16};

    use super::Instructions;

    kernel!(
        #[inline(always)]
        fn shuffle(simd: Neon, table: uint8x16x4_t, indices: uint8x16_t) -> uint8x16_t {
            vqtbl4q_u8(table, indices)
        }
    );

    kernel!(
        #[inline(always)]
        fn high(simd: Neon, a: uint16x8_t, b: uint16x8_t) -> uint16x8_t {
            let lower = vmull_u16(vget_low_u16(a), vget_low_u16(b));
            let upper = vmull_high_u16(a, b);
            vuzp2q_u16(vreinterpretq_u16_u32(lower), vreinterpretq_u16_u32(upper))
        }
    );

    kernel!(
        #[inline(always)]
        fn weigh(simd: Neon, bytes: uint8x16_t, weights: uint8x16_t) -> uint16x8_t {
            vpaddq_u16(vmull_u8(vget_low_u8(bytes), vget_low_u8(weights)), vmull_high_u8(bytes, weights))
        }
    );

    kernel!(
        #[inline(always)]
        fn add_bytes(simd: Neon, sums: int32x4_t, a: uint8x16_t, b: uint8x16_t) -> int32x4_t {
            vpadalq_s16(sums, vpadalq_s8(vpaddlq_s8(vreinterpretq_s8_u8(a)), vreinterpretq_s8_u8(b)))
        }
    );

    impl Instructions for Neon {
        const SHUFFLE: usize = 64;
        type Table = uint8x16x4_t;

        #[inline(always)]
        fn table(self, entries: &[u8]) -> Self::Table {
            let entries = &entries[..64];
            let part = |i: usize| u8x16::from_slice(self, &entries[16 * i..][..16]).into();
            uint8x16x4_t(part(0), part(1), part(2), part(3))
        }

        #[inline(always)]
        fn look_up(self, table: Self::Table, indices: Self::u8s) -> Self::u8s {
            shuffle(self, table, indices.into()).simd_into(self)
        }

        #[inline(always)]
        fn look_up_wrapping(self, table: Self::Table, indices: Self::u8s) -> Self::u8s {
            self.look_up(table, indices & !0x40)
        }

        #[inline(always)]
        fn high_product(self, a: Self::u16s, b: Self::u16s) -> Self::u16s {
            high(self, a.into(), b.into()).simd_into(self)
        }

        #[inline(always)]
        fn weigh_pairs(self, bytes: Self::u8s, weights: Self::u8s) -> Self::u16s {
            weigh(self, bytes.into(), weights.into()).simd_into(self)
        }

        #[inline(always)]
        fn add_signed_bytes(self, sums: Self::i32s, a: Self::u8s, b: Self::u8s) -> Self::i32s {
            add_bytes(self, sums.into(), a.into(), b.into()).simd_into(self)
        }
    }
}
