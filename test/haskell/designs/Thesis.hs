{-# LANGUAGE RebindableSyntax #-}

-- Hiding the plumbing of state with `do`, and operators whose types no Monad could have.
module Thesis where

import CLasH.HardwareTypes
import Prelude hiding (Word, and, or, return, (>>), (>>=))

type Word = SizedWord D16
type Stateful s r = s -> (s, r)

(>>=) :: Stateful s1 r1 -> (r1 -> Stateful s2 r2) -> Stateful (s1, s2) r2
f >>= g = \(s1, s2) -> let (s1', r1) = f s1
                           (s2', r2) = g r1 s2
                       in ((s1', s2'), r2)

(>>) :: Stateful s1 r1 -> Stateful s2 r2 -> Stateful (s1, s2) r2
f >> g = f >>= \_ -> g

return :: r -> Stateful s r
return r = \s -> (s, r)

type AState = State Word
type BState = State (Word, Bit)

funca :: Word -> Stateful AState Word
funca x (State s) = (State (s + x), s + x)

funcb :: Word -> Stateful BState Word
funcb x (State (held, turn)) = (State (x, hwnot turn), if turn == High then held else x)

type FooState = (AState, (AState, (BState, ())))

foo :: Word -> Stateful FooState Word
foo x = do
  outa <- funca x
  funca 1
  let doubled = 2 * outa
  outb <- funcb doubled
  return outb

{-# ANN chain TopEntity #-}
chain = step ^^^ (State 0, (State 0, (State (7, Low), ())))
  where step (State s) x = let (s', out) = foo x s in (State s', out)

{-# ANN chainIn TestInput #-}
chainIn = [1, 2, 3, 4, 5] :: [Word]

{-# ANN and3 TopEntity #-}
and3 :: Bit -> Bit -> Bit -> Bit
and3 a b c = and (and a b) c

{-# ANN and3In TestInput #-}
and3In = [(a, b, c) | a <- [Low, High], b <- [Low, High], c <- [Low, High]]
