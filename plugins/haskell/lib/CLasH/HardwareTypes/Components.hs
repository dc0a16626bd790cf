-- | State, memories, and the components that hide their state.
module CLasH.HardwareTypes.Components
  ( State (..), RAM, MemState, blockRAM
  , Comp, (^^^), simulate
  , module Control.Arrow
  ) where

import CLasH.HardwareTypes.Numbers (Index)
import CLasH.HardwareTypes.Vectors
import Control.Arrow (arr, first, loop, returnA, second, (&&&), (***), (<<<), (>>>), (>>^), (^>>), (|||))
import qualified Control.Arrow as Arrow
import qualified Control.Category as Category

newtype State s = State s
  deriving (Eq, Ord, Show)

type RAM n a = Vector n a
type MemState n a = State (RAM n a)

-- | A read gives what was there before this cycle's write.
blockRAM :: MemState n a -> a -> Index n -> Index n -> Bool -> (MemState n a, a)
blockRAM (State cells) value from to writes = (State (if writes then vreplace cells to value else cells), cells ! from)

-- | One cycle gives an output, and the component as it is in the next.
newtype Comp i o = Comp {step :: i -> (o, Comp i o)}

(^^^) :: (State s -> i -> (State s, o)) -> s -> Comp i o
f ^^^ now = Comp (\i -> let (State next, o) = f (State now) i in (o, f ^^^ next))

-- | The output of each cycle after a reset.
simulate :: Comp i o -> [i] -> [o]
simulate _ [] = []
simulate now (i : rest) = let (o, next) = step now i in o : simulate next rest

instance Category.Category Comp where
  id = arr id
  g . f = Comp (\a -> let (b, f') = step f a; (c, g') = step g b in (c, f' >>> g'))

instance Arrow.Arrow Comp where
  arr f = let self = Comp (\a -> (f a, self)) in self
  first f = Comp (\ ~(a, c) -> let (b, f') = step f a in ((b, c), first f'))

instance Arrow.ArrowLoop Comp where
  loop f = Comp (\a -> let ((b, c), f') = step f (a, c) in (b, loop f'))

-- Only the chosen side takes a step.
instance Arrow.ArrowChoice Comp where
  left f = Comp (either (\a -> let (b, f') = step f a in (Left b, Arrow.left f')) (\c -> (Right c, Arrow.left f)))
