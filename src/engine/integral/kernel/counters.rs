//! Sums of signed bytes, one for each lane, kept in 16 bits and emptied before they overflow.

use fearless_simd::prelude::*;

/// A digit plus 128 is below 2^8, so 2^8 of them add up in 16 bits.
pub(super) const MOST_ADDITIONS: usize = 1 << 8;

/// The sums of one plane's digits, each plus 128, for the scalars of a tile.
struct Counters<S: Simd> {
    additions: usize,
    /// For each vector of bytes: the sums of its 16-bit words modulo 2^16, and those of their upper bytes.
    vectors: Vec<[S::u16s; 2]>,
}

/// The counters of all planes, which count with one weight.
pub(super) struct Totals<S: Simd> {
    weight: i128,
    planes: Vec<Counters<S>>,
}

impl<S: Simd> Totals<S> {
    pub(super) fn new(weight: i128) -> Self {
        Self { weight, planes: Vec::new() }
    }

    /// The counters of a plane, emptied into the sums if so many more additions might overflow them.
    #[inline(always)]
    pub(super) fn with_room(
        &mut self,
        simd: S,
        plane: usize,
        additions: usize,
        sums: &mut [i128],
    ) -> &mut [[S::u16s; 2]] {
        while self.planes.len() <= plane {
            let vectors = vec![[S::u16s::splat(simd, 0); 2]; sums.len().div_ceil(S::u8s::LEN)];
            self.planes.push(Counters { additions: 0, vectors });
        }
        if self.planes[plane].additions + additions > MOST_ADDITIONS {
            self.flush(plane, sums);
        }
        self.planes[plane].additions += additions;
        &mut self.planes[plane].vectors
    }

    fn flush(&mut self, plane: usize, sums: &mut [i128]) {
        let counters = &mut self.planes[plane];
        let weight = self.weight << (8 * plane);
        let bias = 128 * std::mem::take(&mut counters.additions) as i32;
        for ([words, uppers], sums) in counters.vectors.iter_mut().zip(sums.chunks_mut(S::u8s::LEN)) {
            for ((word, upper), pair) in
                words.as_mut_slice().iter_mut().zip(uppers.as_mut_slice()).zip(sums.chunks_mut(2))
            {
                let word = std::mem::take(word);
                let upper = std::mem::take(upper);
                for (sum, count) in pair.iter_mut().zip([word.wrapping_sub(upper << 8), upper]) {
                    *sum += weight * i128::from(i32::from(count) - bias);
                }
            }
        }
    }

    pub(super) fn flush_all(&mut self, sums: &mut [i128]) {
        (0..self.planes.len()).for_each(|plane| self.flush(plane, sums));
    }
}
