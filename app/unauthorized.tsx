/** Never shown, as strangers are sent to sign in. Without it, Next sends a screen of its own along with every page. */
export default function Unauthorized(): null {
  return null;
}
