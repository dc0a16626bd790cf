{-# LANGUAGE DataKinds, NoStarIsType, TemplateHaskell, TypeOperators #-}

-- Higher-order functions, vectors, recursion and don't-cares.
module Functions where

import CLasH.HardwareTypes

type Nibble = Unsigned D4
type Four = Vector D4 Nibble

{-# ANN ends TopEntity #-}
ends :: Four -> Nibble -> (Four, Four, Vector 5 Nibble, (Nibble, Nibble), Vector D3 Nibble, Vector (2 * 4) Nibble)
ends xs x = (x +>> xs, xs <<+ x, xs <+ x, (vhead xs, vlast xs), vtail (vinit xs) <++> singleton x, vconcat (xs +> vreverse xs +> empty))

{-# ANN endsIn TestInput #-}
endsIn = [($(vTH [1, 2, 3, 4 :: Unsigned D4]), 9 :: Nibble)]

{-# ANN moves TopEntity #-}
moves :: Vector D5 Nibble -> Index D5 -> (Nibble, Vector D5 Nibble, Vector D5 Nibble, Vector D5 Nibble, Vector D2 Nibble, Vector D3 Nibble)
moves xs i = (xs ! i, vreplace xs (i + 3) 0, vrotl xs, vrotr xs, vtake d2 xs, vdrop d2 xs)

{-# ANN movesIn TestInput #-}
movesIn :: [(Vector D5 Nibble, Index D5)]
movesIn = [(viterate (+ 2) 1, i) | i <- [0 ..]]

{-# ANN tables TopEntity #-}
tables :: Four -> Nibble -> (Vector D8 Nibble, Vector D5 Nibble, Nibble, Nibble, Nibble, Unsigned D32)
tables xs x = (x +>> xs <++> xs, x +> xs <<+ 0, squares ! fromIntegral x, vlast powers, vfoldl (+) x mixed, 3 ^ x)
  where
    squares = $(vTH [n * n `div` 16 | n <- [0 .. 2 ^ 4 - 1 :: Integer]])
    powers = $(vTH (take 3 $ iterate (* 3) (1 :: Unsigned D4)))
    mixed = $(vTH (map (+ 1) [-1, 1 .. 5 :: Int] ++ reverse (drop 1 (zipWith (*) [1, 2, 3] (repeat 2)))))

{-# ANN tablesIn TestInput #-}
tablesIn = [(viterate (+ 1) 1, x) | x <- [7, 15]] :: [(Four, Nibble)]

{-# ANN folds TopEntity #-}
folds :: Four -> (Nibble, Nibble, (Four, Vector D4 Bool), Four)
folds xs = (vfoldl (-) 0 xs, vfoldr (-) 0 xs, vunzip (vzip xs (vmap odd xs)), sums)
  where sums = vzipWith (+) (0 +> vinit sums) xs

{-# ANN foldsIn TestInput #-}
foldsIn :: [Four]
foldsIn = [viterate (* 3) 1, vcopy 15, vgenerate (+ 5) 0]

fullAdder a b c = (partial `hwxor` c, (a `hwand` b) `hwor` (partial `hwand` c))
  where partial = a `hwxor` b

{-# ANN ripple TopEntity #-}
ripple :: Nibble -> Nibble -> (Nibble, Bit)
ripple a b = (bv2u sums, vhead carries)
  where (sums, carries) = vunzip (vzipWith (uncurry fullAdder) (vzip (u2bv a) (u2bv b)) (carries <<+ Low))

{-# ANN rippleIn TestInput #-}
rippleIn = [(a, b) | a <- [0, 7, 15], b <- [1, 9]] :: [(Nibble, Nibble)]

data Op = Plus | Twice | Keep deriving Show

twice f = f . f

{-# ANN chosen TopEntity #-}
chosen :: Op -> Nibble -> Signed D8 -> (Nibble, Signed D8)
chosen op a b = (apply a, apply b)
  where
    apply :: Num n => n -> n
    apply = case op of
      Plus -> (+ 1)
      Twice -> twice twice (* 3)
      Keep -> const id op

{-# ANN chosenIn TestInput #-}
chosenIn = [(op, 5 :: Nibble, -7 :: Signed D8) | op <- [Plus, Twice, Keep]]

{-# ANN table TopEntity #-}
table :: Index D3 -> Nibble -> Nibble
table i = ((+ 1) +> complement +> (\x -> x * x) +> empty) ! i

{-# ANN tableIn TestInput #-}
tableIn = zip [0, 1, 2] [5, 6, 7] :: [(Index D3, Nibble)]

power :: Int -> Unsigned D40 -> Unsigned D40
power 0 _ = 1
power n x
  | even n = let root = power (n `div` 2) x in root * root
  | otherwise = x * power (n - 1) x

fibonacci :: Int -> Int
fibonacci n = if n < 2 then n else fibonacci (n - 1) + fibonacci (n - 2)

ones :: Int -> Unsigned D40 -> Index D41
ones 0 _ = 0
ones n x = (if testBit x (n - 1) then 1 else 0) + ones (n - 1) x

{-# ANN unrolled TopEntity #-}
unrolled :: Unsigned D40 -> (Unsigned D40, Index D41)
unrolled x = (power 13 x + fromIntegral (fibonacci 15), ones 40 x)

{-# ANN unrolledIn TestInput #-}
unrolledIn = [0, 3, 0xFFFFFFFFFF, 123456789012] :: [Unsigned D40]

{-# ANN careless TopEntity #-}
careless :: Bit -> Nibble -> Nibble
careless Low a = fst (a + 1, undefined)
careless High a = case a of
  0 -> undefined
  1 -> error "never"
  _ -> 15 `div` a

{-# ANN carelessIn TestInput #-}
carelessIn = [(Low, 0), (High, 2), (High, 7 :: Nibble)]

{-# ANN sizes TopEntity #-}
sizes :: Unsigned (Max 3 (Log2Ceil 33)) -> (Unsigned (Min (2 ^ 2) (Log2 63)), Vector (Div 7 2 - Mod 7 2) Bit)
sizes x = (resize x, vtake d2 (u2bv x))

{-# ANN sizesIn TestInput #-}
sizesIn = [63, 64 + 17] :: [Unsigned D6]
