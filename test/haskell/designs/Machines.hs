{-# LANGUAGE Arrows #-}

-- State, states within states, components and feedback.
module Machines where

import CLasH.HardwareTypes

type Word8 = Unsigned D8

type AccState = State Word8

acc :: AccState -> Word8 -> (AccState, Word8)
acc (State s) i = (State s', s')
  where s' = s + i

type AvgState = State (AccState, Word8)

avg :: AvgState -> Word8 -> (AvgState, Word8)
avg (State (inner, count)) i = (State (inner', count + 1), total `div` (count + 1))
  where (inner', total) = acc inner i

{-# ANN average TopEntity #-}
average = avg ^^^ (State 0, 0)

{-# ANN averageIn TestInput #-}
averageIn = [10, 20, 60, 2] :: [Word8]

delay initial = (\(State old) new -> (State new, old)) ^^^ initial

{-# ANN pipeline TopEntity #-}
pipeline :: Comp Word8 (Word8, Word8)
pipeline = arr (* 2) >>> summing >>> summing &&& foldr (>>>) returnA (map delay [1, 2, 3]) >>> first (arr (+ 1))
  where summing = acc ^^^ 0

{-# ANN pipelineIn TestInput #-}
pipelineIn = [1 .. 6] :: [Word8]

{-# ANN fibonacci TopEntity #-}
fibonacci :: Comp Bit Word8
fibonacci = proc restart -> do
  rec a <- delay 0 -< if restart == High then 0 else b
      b <- delay 1 -< if restart == High then 1 else a + b
  returnA -< a

{-# ANN fibonacciIn TestInput #-}
fibonacciIn = replicate 7 Low ++ [High, Low, Low, Low]

{-# ANN branches TopEntity #-}
branches :: Comp (Maybe Word8, Bool) Word8
branches = proc (given, doubles) -> case given of
  Nothing -> delay 42 -< 0
  Just x -> if doubles then acc ^^^ 0 -< 2 * x else do
    y <- acc ^^^ 100 -< x
    returnA -< y + 1

{-# ANN branchesIn TestInput #-}
branchesIn = [(x, doubles) | x <- [Just 1, Nothing, Just (5 :: Word8)], doubles <- [True, False, True]]

ram :: MemState D6 Word8 -> (Word8, Index D6, Index D6, Bool) -> (MemState D6 Word8, Word8)
ram cells (value, from, to, writes) = blockRAM cells value from to writes

{-# ANN memory TopEntity #-}
memory = ram ^^^ viterate (+ 1) 50

{-# ANN memoryIn TestInput #-}
memoryIn :: [(Word8, Index D6, Index D6, Bool)]
memoryIn = [(1, 5, 5, True), (2, 5, 0, False), (3, 0, 0, True), (4, 0, 1, True), (5, 1, 1, False)]

data Phase = Idle | Sending (Index D3) Word8 | Done deriving Show

transmit (State phase) request = (State next, phase)
  where
    next = case (phase, request) of
      (Idle, Just byte) -> Sending 0 byte
      (Idle, Nothing) -> Idle
      (Sending n byte, _) | n == maxBound -> Done
                          | otherwise -> Sending (n + 1) (shiftR byte 1)
      (Done, _) -> Idle

{-# ANN sender TopEntity #-}
sender = transmit ^^^ Idle

{-# ANN senderIn TestInput #-}
senderIn = [Nothing, Just 200, Just 1, Nothing, Nothing, Nothing, Just (8 :: Word8), Nothing]

{-# ANN lanes TopEntity #-}
lanes :: Comp (Vector D3 Word8) (Vector D3 Word8)
lanes = (\(State states) xs -> let (next, ys) = vunzip (vzipWith acc states xs) in (State next, ys)) ^^^ vcopy (State 1)

{-# ANN lanesIn TestInput #-}
lanesIn :: [Vector D3 Word8]
lanesIn = replicate 3 (viterate (* 2) 1)
