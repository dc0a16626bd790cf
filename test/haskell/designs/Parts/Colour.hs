-- A module with no hardware import of its own.
module Parts.Colour (Colour (..), next, darker) where

data Colour = Red | Green | Blue
  deriving (Eq, Ord, Enum, Bounded, Show)

next :: Colour -> Colour
next colour = if colour == maxBound then minBound else succ colour

darker :: Colour -> Maybe Colour
darker Red = Nothing
darker colour = Just (pred colour)
