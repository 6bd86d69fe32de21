//! A stack of bounded size. An operation that finds too few items changes nothing.

use std::collections::VecDeque;

use rrdgraph_base::error::{Result, bail};

use super::fault::{Fault, Outcome};

pub struct Stack<T> {
    items: VecDeque<T>,
    /// What to call an item in a message.
    noun: &'static str,
    most: usize,
}

impl<T: Clone> Stack<T> {
    pub fn new(noun: &'static str, most: usize) -> Self {
        Self { items: VecDeque::new(), noun, most }
    }

    pub fn len(&self) -> usize {
        self.items.len()
    }

    pub fn downwards(&self) -> impl ExactSizeIterator<Item = &T> {
        self.items.iter().rev()
    }

    pub fn need(&self, count: usize) -> Result<()> {
        if self.len() < count {
            let plural = if count == 1 { "" } else { "s" };
            bail!("needs {count} {}{plural}, but the stack has {}", self.noun, self.len());
        }
        Ok(())
    }

    pub fn push(&mut self, item: T) -> Outcome {
        if self.len() >= self.most {
            return Err(Fault::overflow(&format!("{}s on the stack", self.noun), self.most));
        }
        self.items.push_back(item);
        Ok(())
    }

    pub fn push_all(&mut self, items: impl IntoIterator<Item = T>) -> Outcome {
        items.into_iter().try_for_each(|item| self.push(item))
    }

    /// The top `N` items, the topmost last.
    pub fn peek<const N: usize>(&self) -> Result<[T; N]> {
        self.need(N)?;
        Ok(std::array::from_fn(|i| self.items[self.len() - N + i].clone()))
    }

    pub fn take<const N: usize>(&mut self) -> Result<[T; N]> {
        let items = self.peek()?;
        self.items.truncate(self.len() - N);
        Ok(items)
    }

    pub fn take_many(&mut self, count: usize) -> Result<Vec<T>> {
        self.need(count)?;
        Ok(self.items.drain(self.len() - count..).collect())
    }

    pub fn top(&self) -> Result<T> {
        self.peek().map(|[item]| item)
    }

    pub fn pop(&mut self) -> Result<T> {
        self.take().map(|[item]| item)
    }

    pub fn clear(&mut self) {
        self.items.clear();
    }

    pub fn top_to_bottom(&mut self) {
        self.items.rotate_right(self.len().min(1));
    }

    pub fn bottom_to_top(&mut self) {
        self.items.rotate_left(self.len().min(1));
    }
}
