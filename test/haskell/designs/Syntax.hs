{-# LANGUAGE BangPatterns, DataKinds, LambdaCase, MultiWayIf, NamedFieldPuns, RecordWildCards #-}
{-# LANGUAGE TupleSections, TypeOperators #-}

-- Layout, operators, patterns and data types.
module Syntax where

import CLasH.HardwareTypes
import Parts.Colour (Colour (..), next)
import qualified Parts.Colour as C

type Byte = Unsigned 8
type Wide = Unsigned (4 + D8)

infixl 6 |+|
(|+|) :: Byte -> Byte -> Byte
a |+| b
  | total < a = maxBound
  | otherwise = total
  where total = a + b

infixr 7 `less`
less a b = a - b

{-# ANN operators TopEntity #-}
operators :: Byte -> Byte -> (Byte, Byte, Wide, Byte)
operators a b = (a |+| b * 2 |+| 1, a `less` b `less` 3, (* 9) . resize $ a, (subtract 1) ((200 -) ((`div` 3) b)))

{-# ANN operatorsIn TestInput #-}
operatorsIn = [(a, b) | a <- [0, 100, 255], b <- [0, 77, 200]] :: [(Byte, Byte)]

{-# ANN extensions TopEntity #-}
extensions :: Byte -> ((Byte, Bool, Byte), Maybe Byte)
extensions a = ((, odd a, ) grade a, (+) <$> small <*> Just 1)
  where
    small = if a < 10 then Just a else Nothing
    grade = if | a > 100 -> if | a > 200 -> 3
                               | otherwise -> 2
               | Just b <- small -> b
               | otherwise -> 1

{-# ANN extensionsIn TestInput #-}
extensionsIn = [7, 50, 150, 250] :: [Byte]

data Shape = Dot | Line Byte | Box {width, height :: Byte} | Byte :* Bit
  deriving (Eq, Ord, Show)

area :: Shape -> Byte
area Dot = 1
area (Line 0) = 99
area (Line n) | even n, n > 4 = n
              | Just m <- half n = m
area Box {width = w, height} = w * height
area (n :* High) = n
area _ = 7

half n = if n > 1 then Just (n `shiftR` 1) else Nothing

{-# ANN shapes TopEntity #-}
shapes :: Shape -> Shape -> (Byte, Bool, Ordering, Shape)
shapes a b = (area a, a == b, compare a b, grown) where
  grown = case a of { box@Box {..} -> box {width = width + height}; Dot -> Line 1; _ -> max a b }

{-# ANN shapesIn TestInput #-}
shapesIn = [(a, b) | a <- some, b <- take 5 (drop 2 some)]
  where some = [Dot, Line 0, Line 1, Line 3, Line 6, Box 3 4, Box 3 5, 9 :* High, 9 :* Low]

{-# ANN colours TopEntity #-}
colours :: Colour -> Index 3 -> (Colour, Index 3, Maybe Colour, Either Bit Colour)
colours colour !n =
  let twice f = f . f
      (a, b) = (twice next colour, n + fromIntegral (fromEnum colour))
      pick = \case
        Red -> Left High
        other -> Right other
  in (a, b, C.darker colour >>= C.darker, pick (toEnum (fromEnum n)))

{-# ANN coloursIn TestInput #-}
coloursIn :: [(Colour, Index 3)]
coloursIn = [(colour, n) | colour <- [minBound ..], n <- [0 .. 2]]

-- Names that VHDL reserves, or cannot tell apart.
data Mode = In | Out | IN | Signal deriving (Eq, Show)
data Port = Port {range :: Mode, signed :: Bit, x' :: Byte} deriving Show

{-# ANN names TopEntity #-}
names :: Port -> Mode -> Byte -> (Port, Byte)
names process clk result = (process {range = clk}, if range process == IN then resulT else result')
  where
    resulT = result + x' process
    result' = resulT * resulT

{-# ANN namesIn TestInput #-}
namesIn = [(Port mode High 3, Signal, 4 :: Byte) | mode <- [In, IN]]
