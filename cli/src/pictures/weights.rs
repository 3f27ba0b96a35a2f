//! Layers as whole shares of 255.

/// The samples whose sums are held at once.
const BATCH: usize = 1024;

/// Replaces each layer's values by whole numbers that sum to 255 at every sample.
///
/// What is rounded is the running sum, so each weight is less than 1 from its exact share, and one of 0 stays 0.
pub fn share_out(layers: &mut [&mut [f32]]) {
    let samples = layers.first().map_or(0, |layer| layer.len());
    for start in (0..samples).step_by(BATCH) {
        let (batch, positive) = (start..samples.min(start + BATCH), |value: f32| f64::from(value.max(0.0)));
        let mut scales = [0.0; BATCH];
        for layer in layers.iter() {
            scales
                .iter_mut()
                .zip(&layer[batch.clone()])
                .for_each(|(total, &value)| *total += positive(value));
        }
        // Where all are 0, the running sum starts out full, and so the first gets everything.
        let mut sums = scales.map(|total| f64::from(total == 0.0));
        scales = scales.map(|total| 255.0 / if total == 0.0 { 1.0 } else { total });

        let mut given = [0.0; BATCH];
        for layer in layers.iter_mut() {
            let running = sums.iter_mut().zip(&scales).zip(&mut given);
            for (value, ((sum, scale), given)) in layer[batch.clone()].iter_mut().zip(running) {
                *sum += positive(*value);
                let due = *sum * scale + (1u64 << 52) as f64 - (1u64 << 52) as f64;
                (*value, *given) = ((due - *given) as f32, due);
            }
        }
    }
}
