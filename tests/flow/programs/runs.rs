#![allow(dead_code)]
use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Shape { Dot, Line(u8), Named { name: String } }
trait Area { fn area(&self) -> u32; fn double(&self) -> u32 { 2 * self.area() } }
struct Square(u32);
impl Area for Square { fn area(&self) -> u32 { self.0 * self.0 } }
struct Noisy<'a>(u8, &'a RefCell<Vec<u8>>);
impl Drop for Noisy<'_> { fn drop(&mut self) { self.1.borrow_mut().push(self.0) } }
fn adder<T: Copy + std::ops::Add<Output = T>>(a: T) -> impl Fn(T) -> T { move |b| a + b }

#[test] fn iterators() {
    let squares: Vec<u32> = (1..=5).map(|n| n * n).filter(|n| n % 2 == 1).collect();
    assert_eq!(squares, [1, 9, 25]);
    assert_eq!(squares.iter().rev().zip(0..).map(|(a, b)| a * b).sum::<u32>(), 11);
}
#[test] fn vectors() {
    let mut v = vec![3, 1, 2];
    for n in 10..30 { v.push(n); }
    v.truncate(4);
    v.sort();
    v[0] += 1;
    assert!(matches!(v[..], [2, 2, .., 10]));
}
#[test] fn strings() {
    let mut s = String::from("héllo");
    s.push(' ');
    s += "world";
    assert_eq!(s.chars().count(), 11);
    assert_eq!(s.split(' ').last(), Some("world"));
    assert_eq!(" 42".trim().parse::<i32>(), Ok(42));
    assert!(match s.as_str() { "x" => false, "héllo world" => true, _ => false });
}
#[test] fn derives() {
    let named = Shape::Named { name: "a".to_owned() };
    assert_eq!(named.clone(), named);
    assert!(Shape::Dot < Shape::Line(1) && Shape::Line(1) < Shape::Line(2));
    assert_eq!(Shape::Line(3).max(Shape::Dot), Shape::Line(3));
}
#[test] fn objects() {
    let shapes: Vec<Box<dyn Area>> = vec![Box::new(Square(3))];
    assert_eq!(shapes[0].double(), 18);
    let shared: Rc<dyn Area> = Rc::new(Square(2));
    assert_eq!((shared.clone().area(), Rc::strong_count(&shared)), (4, 2));
}
#[test] fn closures() {
    let mut total = 0;
    let mut add = |n| total += n;
    add(2); add(3);
    let text = String::from("abc");
    let once: Box<dyn FnOnce() -> usize> = Box::new(move || text.len());
    let pointer: fn(u8) -> Option<u8> = Some;
    assert_eq!((total, once(), adder(2u8)(5), pointer(1)), (5, 3, 7, Some(1)));
}
#[test] fn drop_order() {
    let log = RefCell::new(Vec::new());
    {
        let _a = Noisy(1, &log);
        let pair = (Noisy(2, &log), Noisy(3, &log));
        drop(pair.1);
        let mut _b = Noisy(4, &log);
        _b = Noisy(5, &log);
        Noisy(6, &log);
    }
    assert_eq!(*log.borrow(), [3, 4, 6, 5, 2, 1]);
}
#[test] fn question_mark() {
    fn half(n: u8) -> Option<u8> { Some(n.checked_sub(1)? / 2) }
    let cell = Cell::new(half(0));
    assert_eq!((cell.replace(half(9)), cell.get()), (None, Some(4)));
}
#[test] fn collections() {
    let map: BTreeMap<u8, char> = [(2, 'b'), (1, 'a')].into_iter().collect();
    assert_eq!(map.values().collect::<String>(), "ab");
    let mut queue = VecDeque::from([1, 2]);
    queue.push_front(0);
    assert_eq!(queue.pop_back(), Some(2));
}
#[test] fn numbers() {
    assert_eq!((2u64.pow(40), 200u8.wrapping_add(100), 5u32.rotate_right(1), (-7i32).rem_euclid(3)), (1 << 40, 44, 0x8000_0002, 2));
    assert_eq!((2.25f64.sqrt(), 300.7f32 as u8, u32::from_be_bytes([0, 0, 1, 2]), 1000u32.ilog10()), (1.5, 255, 258, 3));
}
