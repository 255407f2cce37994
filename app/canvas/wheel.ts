type Turn = Pick<WheelEvent, 'deltaX' | 'deltaY' | 'deltaMode' | 'ctrlKey' | 'metaKey' | 'shiftKey' | 'timeStamp'>;

/** macOS reports a notch of a mouse's wheel as a multiple of this. */
const MAC_NOTCH = 4.000244140625;
const PAUSE_MS = 200;

const isNotch = ({ deltaX, deltaY, deltaMode }: Turn): boolean =>
  deltaMode !== 0 || (deltaX === 0 && deltaY !== 0 && (Math.abs(deltaY) >= 50 || deltaY % MAC_NOTCH === 0));

/**
 * Reads wheel events: a mouse's wheel and a pinch zoom, and two fingers pan. Browsers do not say which device it was,
 * but a swipe starts gently, so the first event after a pause decides.
 */
export function wheelReader(): (turn: Turn) => { zoom: number } | { x: number; y: number } {
  let [isMouse, latest] = [false, -Infinity];
  return (turn) => {
    if (turn.timeStamp - latest > PAUSE_MS || turn.deltaX !== 0) isMouse = isNotch(turn);
    latest = turn.timeStamp;
    const unit = turn.deltaMode === 0 ? 1 : 33;
    const [x, y] = [turn.deltaX * unit, turn.deltaY * unit];
    if (turn.shiftKey) return { x: -(x || y), y: 0 };
    if (!isMouse && !turn.ctrlKey && !turn.metaKey) return { x: -x, y: -y };
    return { zoom: 2 ** (isMouse ? -Math.sign(y) * Math.min(0.25, Math.max(0.08, Math.abs(y) / 400)) : -y / 70) };
  };
}
