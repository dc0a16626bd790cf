-- Classes of one's own, and a new kind of number.
module Classes where

import CLasH.HardwareTypes

data Complex a = a :+ a deriving Show

instance Num a => Num (Complex a) where
  (a :+ b) + (c :+ d) = (a + c) :+ (b + d)
  (a :+ b) * (c :+ d) = (a * c - b * d) :+ (a * d + b * c)
  negate (a :+ b) = negate a :+ negate b
  fromInteger n = fromInteger n :+ 0

type Point = Complex (Signed D8)

{-# ANN spiral TopEntity #-}
spiral :: Comp Point Point
spiral = (\(State z) x -> (State (z * (1 :+ 1) - x), sum [z, 2 * x, -3])) ^^^ 1

{-# ANN spiralIn TestInput #-}
spiralIn = [0, 1 :+ 2, (-5) :+ 7, 0, 0] :: [Point]

class Parity a where
  parity :: a -> Bit
  blank :: a
  guarded :: b -> a -> (b, Bit)
  guarded tag x = (tag, hwnot (parity x))

instance Parity Bit where
  parity = id
  blank = High
  guarded tag _ = (tag, Low)

instance KnownNat n => Parity (Unsigned n) where
  parity = parity . u2bv
  blank = maxBound

instance (KnownNat n, Parity a) => Parity (Vector n a) where
  parity = vfoldl hwxor Low . vmap parity
  blank = vcopy blank

instance (Parity a, Parity b) => Parity (a, b) where
  parity (a, b) = parity a `hwxor` parity b
  blank = (blank, blank)

orBlank x = if parity x == High then x else blank

{-# ANN checked TopEntity #-}
checked :: Unsigned D5 -> Bit -> ((Unsigned D5, Bit), (Bit, Bit), (Bool, Bit))
checked x b = (orBlank (x, b), guarded b x, guarded True b)

{-# ANN checkedIn TestInput #-}
checkedIn = [(x, b) | x <- [0, 1, 6, 7 :: Unsigned D5], b <- [Low, High]]
