//! A set of inequalities closed under cancellation of their greatest atoms.

use super::{Grounds, Poly};

/// The inequalities with one key, oldest first.
#[derive(Clone)]
pub struct Bucket<A, G> {
    pub key: A,
    pub positive: Vec<Poly<A, G>>,
    pub negative: Vec<Poly<A, G>>,
    /// The state of the database just before it had this key.
    pub opened_at: Checkpoint,
}

/// Why inequalities could not be added.
#[derive(Clone, Debug)]
pub enum Refusal<G> {
    /// They are inconsistent, on these grounds.
    Contradiction(G),
    /// Cancellation can grow exponentially, and used up its allowance.
    OutOfFuel,
}

/// A state to which a database can return.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Checkpoint(usize);

#[derive(Clone)]
pub struct Database<A, G> {
    /// In ascending order of keys.
    buckets: Vec<Bucket<A, G>>,
    /// The key and sign of every stored inequality, in order of storing.
    trail: Vec<(A, bool)>,
}

impl<A, G> Default for Database<A, G> {
    fn default() -> Self {
        Database { buckets: Vec::new(), trail: Vec::new() }
    }
}

impl<A: Copy + Ord, G: Grounds> Bucket<A, G> {
    fn side(&mut self, positive: bool) -> &mut Vec<Poly<A, G>> {
        if positive { &mut self.positive } else { &mut self.negative }
    }
}

/// One call of [`Database::add`].
struct Addition<'a, G> {
    usable: &'a dyn Fn(&G) -> bool,
    fuel: &'a mut u64,
}

impl<A: Copy + Ord, G: Grounds> Database<A, G> {
    pub fn buckets(&self) -> &[Bucket<A, G>] {
        &self.buckets
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.trail.len())
    }

    /// Removes all that was added since the checkpoint.
    pub fn rewind(&mut self, checkpoint: Checkpoint) {
        while self.checkpoint() > checkpoint {
            self.pop();
        }
    }

    /// As `rewind`, returning what was removed, newest first.
    pub fn split_off(&mut self, checkpoint: Checkpoint) -> Vec<Poly<A, G>> {
        (checkpoint.0..self.trail.len()).filter_map(|_| self.pop()).collect()
    }

    /// Undoes a `split_off`.
    pub fn restore(&mut self, polys: Vec<Poly<A, G>>) {
        for poly in polys.into_iter().rev() {
            let Some(key) = poly.key() else { continue };
            let home = self.bucket_for(key);
            self.trail.push((key, poly.is_positive()));
            self.buckets[home].side(poly.is_positive()).push(poly);
        }
    }

    fn pop(&mut self) -> Option<Poly<A, G>> {
        let (key, positive) = self.trail.pop()?;
        let i = self.position(key)?;
        let poly = self.buckets[i].side(positive).pop();
        if self.buckets[i].opened_at == self.checkpoint() {
            self.buckets.remove(i);
        }
        poly
    }

    fn position(&self, key: A) -> Option<usize> {
        // Telling two atoms apart is much cheaper than ordering them.
        if self.buckets.len() <= 64 {
            self.buckets.iter().position(|bucket| bucket.key == key)
        } else {
            self.buckets.binary_search_by(|bucket| bucket.key.cmp(&key)).ok()
        }
    }

    fn bucket_for(&mut self, key: A) -> usize {
        self.position(key).unwrap_or_else(|| {
            let i = self.buckets.partition_point(|bucket| bucket.key < key);
            let opened_at = self.checkpoint();
            self.buckets
                .insert(i, Bucket { key, positive: Vec::new(), negative: Vec::new(), opened_at });
            i
        })
    }

    /// Adds inequalities and all that follows by cancelling them against the stored ones whose
    /// grounds are `usable`. Each cancellation and comparison burns `fuel`. After a refusal the
    /// database holds only some of the consequences.
    pub fn add(
        &mut self,
        mut polys: Vec<Poly<A, G>>,
        usable: &dyn Fn(&G) -> bool,
        fuel: &mut u64,
    ) -> Result<(), Refusal<G>> {
        if let Some(poly) = polys.iter().find(|poly| poly.is_impossible()) {
            return Err(Refusal::Contradiction(poly.grounds.clone()));
        }
        polys.retain(|poly| !poly.is_vacuous());
        let addition = &mut Addition { usable, fuel };
        while !polys.is_empty() {
            let mut later = Vec::new();
            for poly in polys {
                later.extend(self.insert(poly, addition)?.into_iter().rev());
            }
            later.reverse();
            polys = later;
        }
        Ok(())
    }

    /// Stores one inequality, and returns the consequences whose keys have no bucket yet.
    fn insert(
        &mut self,
        poly: Poly<A, G>,
        addition: &mut Addition<G>,
    ) -> Result<Vec<Poly<A, G>>, Refusal<G>> {
        let Some(key) = poly.key() else { return Ok(Vec::new()) };
        let home = self.bucket_for(key);
        let mut pending = Vec::new();
        if self.is_new(home, &poly, addition)? {
            let beheaded = poly.is_positive().then(|| poly.behead()).flatten();
            self.store(home, poly, &mut pending, addition)?;
            pending.splice(0..0, beheaded.map(consistent).transpose()?);
        }
        for i in (0..home).rev() {
            if pending.is_empty() {
                break;
            }
            let key = Some(self.buckets[i].key);
            if pending.iter().any(|poly| poly.key() == key) {
                for poly in std::mem::take(&mut pending) {
                    if poly.key() != key {
                        pending.push(poly);
                    } else if self.is_new(i, &poly, addition)? {
                        let beheaded = poly.is_positive().then(|| poly.behead()).flatten();
                        pending.extend(beheaded.map(consistent).transpose()?);
                        self.store(i, poly, &mut pending, addition)?;
                    }
                }
            }
            pending.reverse();
        }
        Ok(pending)
    }

    fn is_new(
        &mut self,
        bucket: usize,
        poly: &Poly<A, G>,
        addition: &mut Addition<G>,
    ) -> Result<bool, Refusal<G>> {
        let side = self.buckets[bucket].side(poly.is_positive());
        if !side.is_empty() {
            addition.burn(1 + side.len() as u64 / 16)?;
        }
        Ok(!side.iter().any(|stored| stored.same_as(poly)))
    }

    fn store(
        &mut self,
        bucket: usize,
        poly: Poly<A, G>,
        derived: &mut Vec<Poly<A, G>>,
        addition: &mut Addition<G>,
    ) -> Result<(), Refusal<G>> {
        let (bucket, positive) = (&mut self.buckets[bucket], poly.is_positive());
        let outcome = bucket.side(!positive).iter().rev().try_for_each(|stored| {
            if (addition.usable)(&stored.grounds) {
                addition.burn(1)?;
                derived.extend(poly.cancel(stored).map(consistent).transpose()?);
            }
            Ok(())
        });
        self.trail.push((bucket.key, positive));
        bucket.side(positive).push(poly);
        outcome
    }
}

impl<G> Addition<'_, G> {
    fn burn(&mut self, amount: u64) -> Result<(), Refusal<G>> {
        *self.fuel = self.fuel.checked_sub(amount).ok_or(Refusal::OutOfFuel)?;
        Ok(())
    }
}

fn consistent<A: Copy + Ord, G: Grounds>(poly: Poly<A, G>) -> Result<Poly<A, G>, Refusal<G>> {
    if poly.is_impossible() { Err(Refusal::Contradiction(poly.grounds)) } else { Ok(poly) }
}
