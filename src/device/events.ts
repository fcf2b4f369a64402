import { checkOneOf, refuseType } from '../core/check.js';
import type { PackageChange } from '../packages/change.js';
import { uidFor } from '../uid/arithmetic.js';
import type { UserInfo } from '../users/records.js';

/** A user came or went. */
export interface UserEvent {
  readonly userId: number;
  readonly user: UserInfo;
}

/** A uid went out of use, which deletes its SSAID row. */
export interface UidEvent {
  readonly userId: number;
  readonly uid: number;
}

/** A package came or went for one user. */
export interface PackageEvent extends UidEvent {
  readonly packageName: string;
}

/** What the listener of each event receives. */
export interface DeviceEvents {
  'user-added': UserEvent;
  'user-removed': UserEvent;
  /** Once for each user. `replacing` is true for an update, or for the removal of a system app's update. */
  'package-added': PackageEvent & { readonly replacing: boolean };
  'package-removed': PackageEvent;
  'uid-removed': UidEvent;
}

type EventName = keyof DeviceEvents;
type Listener<Name extends EventName> = (event: DeviceEvents[Name]) => void;
type Subscriptions<Names extends EventName = EventName> = { [Name in Names]?: Set<Listener<Name>> };

const EVENT_NAMES: readonly EventName[] = [
  'user-added',
  'user-removed',
  'package-added',
  'package-removed',
  'uid-removed',
];

/** Holds events back until a change is complete. */
export class EventQueue {
  readonly #subscriptions: Subscriptions = {};
  readonly #pending: (() => void)[] = [];
  #isDelivering = false;

  on<Name extends EventName>(name: Name, listener: Listener<Name>): () => void {
    checkOneOf(name, 'event', EVENT_NAMES);
    if (typeof listener !== 'function') refuseType('listener', 'a function', listener);

    const subscriptions: Subscriptions<Name> = this.#subscriptions;
    const listeners = subscriptions[name] ?? new Set<Listener<Name>>();
    subscriptions[name] = listeners;

    // A wrapper of its own lets one function subscribe twice.
    const subscription = (event: DeviceEvents[Name]): void => listener(event);
    listeners.add(subscription);
    return (): void => {
      listeners.delete(subscription);
    };
  }

  queueUser(name: 'user-added' | 'user-removed', user: UserInfo): void {
    this.#queue(name, { userId: user.id, user: Object.freeze({ ...user }) });
  }

  queuePackage({ packageName, appId, addedFor, replacedFor, removedFor, uidRemovedFor }: PackageChange): void {
    const about = (userId: number): PackageEvent => ({ packageName, userId, uid: uidFor(userId, appId) });
    for (const userId of replacedFor) this.#queue('package-added', { ...about(userId), replacing: true });
    for (const userId of addedFor) this.#queue('package-added', { ...about(userId), replacing: false });
    for (const userId of removedFor) this.#queue('package-removed', about(userId));
    for (const userId of uidRemovedFor) this.#queue('uid-removed', { userId, uid: uidFor(userId, appId) });
  }

  /** Runs every listener, then throws what they threw. Events from a listener's own calls join the end of the line. */
  deliver(): void {
    if (this.#isDelivering || this.#pending.length === 0) return;

    this.#isDelivering = true;
    const errors: unknown[] = [];
    // A listener's own calls add to `#pending`, and this loop reaches those too.
    for (const delivery of this.#pending) {
      try {
        delivery();
      } catch (error) {
        errors.push(error);
      }
    }
    this.#pending.length = 0;
    this.#isDelivering = false;

    if (errors.length > 1) throw new AggregateError(errors, `${errors.length} event listeners threw`);
    if (errors.length === 1) throw errors[0];
  }

  #queue<Name extends EventName>(name: Name, event: DeviceEvents[Name]): void {
    const listeners: Subscriptions[Name] = this.#subscriptions[name];
    if (listeners === undefined) return;
    Object.freeze(event);
    for (const listener of listeners) {
      this.#pending.push(() => {
        // An earlier listener may have unsubscribed this one.
        if (listeners.has(listener)) listener(event);
      });
    }
  }
}
